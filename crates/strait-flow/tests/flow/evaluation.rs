//! What the evaluator finds at each statement `x;` of a toy program.

use strait_flow::{Assignment, FlowKind, Interest, Reach};

use crate::program::Program;

/// Also checks that the order of the questions makes no difference.
fn types_for(interest: Interest, body: &str) -> Vec<String> {
    let ask = |program: &Program, read| program.model(read).ty.to_string();
    let forwards: Vec<String> =
        Program::with(body, interest, |it| it.reads.iter().map(|&read| ask(&it, read)).collect());
    let mut backwards: Vec<String> =
        Program::with(body, interest, |it| it.reads.iter().rev().map(|&read| ask(&it, read)).collect());
    backwards.reverse();
    assert_eq!(forwards, backwards, "in {body}");
    forwards
}

fn types(body: &str) -> Vec<String> {
    types_for(Interest::TestsAndWrites, body)
}

fn reaches(body: &str) -> Vec<Reach> {
    Program::with(body, Interest::TestsAndWrites, |it| it.reads.iter().map(|&read| it.reach(read)).collect())
}

fn transfers_for_last_read(body: &str) -> usize {
    Program::with(body, Interest::TestsAndWrites, |it| {
        it.model(*it.reads.last().unwrap());
        it.toy.transfers.get()
    })
}

#[test]
fn a_test_splits_a_type_and_a_join_restores_it() {
    assert_eq!(types("x; if (x === 1) x; else x; x;"), ["any", "1", "not 1", "any"]);
    assert_eq!(types("if (x === 1 || x === 2) x; else x;"), ["1 2", "not 1 2"]);
    assert_eq!(types("if (!(x === 1) && flag) x; else x;"), ["not 1", "any"]);
}

#[test]
fn a_write_replaces_what_was_known() {
    assert_eq!(types("x = 1; x; if (flag) x = 2; x; x = 3; x;"), ["1", "1 2", "3"]);
    assert_eq!(types("x = 1; flag && (x = 2); x; flag ? (x = 3) : (x = 4); x;"), ["1 2", "3 4"]);
}

#[test]
fn a_route_that_jumps_away_is_not_joined() {
    assert_eq!(types("x = 1; if (flag) { x = 2; return; } if (y) { x = 3; throw y; } x;"), ["1"]);
    assert_eq!(types("block: { x = 1; if (flag) break block; x = 2; x; } x;"), ["2", "1 2"]);
}

#[test]
fn cases_are_entered_together_and_fallen_into() {
    assert_eq!(types("switch (x) { case 1: case 2: x; case 3: x; return; } x;"), ["1 2", "1 2 3", "not 1 2 3"]);
}

#[test]
fn a_loop_is_tried_until_nothing_changes() {
    assert_eq!(types("x = 0; while (!(x === 3)) { x; x++; x; } x;"), ["0 1 2", "1 2 3", "3"]);
    assert_eq!(types("x = 0; do { x; x = 1; if (flag) continue; x = 2; } while (y); x;"), ["0 1 2", "1 2"]);
    assert_eq!(types("x = 0; for (;;) { x; x = 1; if (flag) break; x = 2; } x;"), ["0 2", "1"]);
}

#[test]
fn a_write_after_a_loop_does_not_reach_into_it() {
    assert_eq!(types("x = 0; while (flag) { x; } x = 1; x;"), ["0", "1"]);
}

#[test]
fn an_inner_loop_sees_the_writes_of_the_outer_one() {
    assert_eq!(types("x = 0; while (flag) { while (y) { x; } x = 1; }"), ["0 1"]);
    assert_eq!(
        types("x = 0; while (flag) { x; while (y) { x; if (x === 1) x = 2; } if (x === 0) x = 1; }"),
        ["0 1 2"; 2]
    );
}

#[test]
fn a_loop_that_does_not_settle_soon_gets_the_widest_model() {
    assert_eq!(types("x = 0; while (flag) { x; x++; }"), ["any"]);
    assert_eq!(types("x = 0; while (!(x === 8)) { x; x++; }"), ["0 1 2 3 4 5 6 7"]);
    assert_eq!(types("x = 0; while (!(x === 40)) { x; x++; }"), ["not 40"]);
}

#[test]
fn the_domain_forgets_what_rested_on_a_wrong_assumption() {
    Program::with("x = 0; while (!(x === 3)) x++; x;", Interest::TestsAndWrites, |it| {
        it.model(it.reads[0]);
        assert_eq!(it.toy.learnt.borrow().iter().map(ToString::to_string).collect::<Vec<_>>(), ["0", "1 2 3"]);
        assert_eq!(it.evaluator.open_loops(), 0);
    });
}

#[test]
fn a_catch_sees_every_write_of_its_block() {
    assert_eq!(types("x = 0; try { x = 1; run(); x = 2; } catch { x; x = 3; } x;"), ["0 1 2", "2 3"]);
}

#[test]
fn a_finally_is_left_by_the_routes_that_completed() {
    assert_eq!(types("x = 0; try { if (flag) return; x = 1; } finally { x; } x;"), ["0 1", "1"]);
    assert_eq!(types("x = 0; try { x = 1; } finally { x++; x; } x;"), ["1 2", "2"]);
    assert_eq!(types("x = 0; try { try { x = 1; } finally { x++; } } finally { x++; } x;"), ["3"]);
}

#[test]
fn a_dead_end_adds_nothing_to_a_join_or_a_loop() {
    assert_eq!(types("x = 1; if (flag) { x = 2; stop(); } x;"), ["1"]);
    assert_eq!(types("x = 1; while (flag) { x; x = 2; stop(); }"), ["1"]);
    assert_eq!(types("x = 0; switch (y) { case 1: x = 1; break; case 2: x = 2; } x;"), ["1 2"]);
    assert_eq!(types("x = 0; switch (flag) { case 1: x = 1; } x;"), ["0 1"]);
}

#[test]
fn a_node_is_as_reachable_as_its_best_route() {
    use Reach::*;
    assert_eq!(reaches("x; if (flag) { stop(); x; } x; return; x;"), [Reachable, AfterCall, Reachable, AfterJump]);
    assert_eq!(reaches("if (flag) stop(); else stop(); x;"), [AfterCall]);
    assert_eq!(reaches("switch (y) { case 1: stop(); } x;"), [PastExhaustiveSwitch]);
    assert_eq!(reaches("try { run(); } finally { x; stop(); } x;"), [Reachable, AfterCall]);
}

#[test]
fn assignment_joins_as_types_do() {
    let states = Program::with("let z; z; if (flag) z = 1; z; z = 2; z;", Interest::TestsAndWrites, |it| {
        it.reads.iter().map(|&read| it.model(read).assignment).collect::<Vec<_>>()
    });
    assert_eq!(states, [Assignment::Unassigned, Assignment::Maybe, Assignment::Definitely]);
}

#[test]
fn the_domain_says_what_a_closure_starts_with() {
    assert_eq!(types("x = 1; y = () => { x; x = 2; }; y = function () { x; }; x;"), ["1", "any", "1"]);
}

#[test]
fn a_function_that_is_called_in_place_is_part_of_the_flow() {
    assert_eq!(types("x = 1; (function () { x; if (flag) return; x = 2; })(); x;"), ["1", "1 2"]);
}

#[test]
fn the_interest_says_which_calls_are_seen() {
    let body = "x = 1; y = run(y); x; x = 1; await y; x; x = 1; y = run(x); x;";
    assert_eq!(types_for(Interest::TestsAndWrites, body), ["1", "1", "1"]);
    assert_eq!(types_for(Interest::Uses, body), ["1", "1", "1 9"]);
    assert_eq!(types_for(Interest::Effects, body), ["1 9", "1 9", "1 9"]);
}

#[test]
fn an_effect_counts_round_a_loop() {
    assert_eq!(types_for(Interest::Effects, "x = 1; while (flag) { x; run(); }"), ["1 9"]);
}

#[test]
fn what_does_not_mention_the_path_is_skipped() {
    let noise = "if (flag) y = 1; while (y) run(y);".repeat(50);
    assert_eq!(transfers_for_last_read(&format!("x = 1; {noise} x;")), 1);
}

#[test]
fn a_model_is_worked_out_once() {
    assert_eq!(transfers_for_last_read(&format!("x = 0; {} x;", "if (flag) x++;".repeat(30))), 31);
}

#[test]
fn nested_loops_are_not_solved_afresh_in_each_round() {
    let nested = |depth: usize| {
        let ends: String = (1..=depth).map(|level| format!("if (x === 0) x = {level}; }}")).collect();
        transfers_for_last_read(&format!("x = 0; {} {ends} x;", "while (flag) { if (y) x = 0;".repeat(depth)))
    };
    assert!(nested(16) <= 8 * nested(8), "{} against {}", nested(16), nested(8));
}

#[test]
fn the_sources_of_a_join_are_the_last_mentions_on_its_live_routes() {
    let body = "x = 1; run(); if (flag) { x = 2; run(); } else if (y) { x = 3; stop(); } x;";
    Program::with(body, Interest::TestsAndWrites, |it| {
        let (graph, evaluator) = (it.toy.graph, &it.evaluator);
        let join = evaluator.nearest(graph, &it.toy, &it.track, it.reads[0]);
        assert!(matches!(graph.kind(join), FlowKind::Join { .. }));
        let sources = evaluator.sources(graph, &it.toy, &it.track, join);
        assert_eq!(sources.iter().map(|&source| it.model(source).ty.to_string()).collect::<Vec<_>>(), ["2", "1"]);
    });
}
