//! The laws of the join of variable models, with sets of bits for types.

use strait_flow::{Assignment, Chain, Chains, Demotion, FlowId, Interest, JoinTypes, MOST_TESTED, VariableModel};

use crate::program::Program;

type Model = VariableModel<u8>;

#[derive(Default)]
struct Bits(Chains<u8>);

impl JoinTypes<u8> for Bits {
    fn chains(&self) -> &Chains<u8> {
        &self.0
    }

    fn declared(&self) -> u8 {
        u8::MAX
    }

    fn union(&self, types: &[u8]) -> u8 {
        types.iter().fold(0, |all, ty| all | ty)
    }

    fn covers(&self, wide: u8, narrow: u8) -> bool {
        narrow & !wide == 0
    }
}

impl Bits {
    fn promoted(&self, types: &[u8]) -> Model {
        types.iter().fold(Model::assigned(u8::MAX), |model, &ty| model.promoted(ty, self))
    }

    fn listed(&self, chain: Chain) -> Vec<u8> {
        self.0.latest_first(chain).collect()
    }
}

fn node(raw: u32) -> FlowId {
    FlowId::from_raw(raw.into())
}

#[test]
fn the_join_is_idempotent_commutative_and_associative() {
    let bits = &Bits::default();
    let join = |left, right| Model::join(&[left, right], bits).unwrap();
    let states = [Assignment::Unassigned, Assignment::Maybe, Assignment::Definitely];
    let with_state = |assignment| {
        (0..12).map(move |n: u8| Model { assignment, min_length: u32::from(n / 4), ..bits.promoted(&[n % 4]) })
    };
    let models: Vec<_> = states.into_iter().flat_map(with_state).collect();
    for (&a, &b) in models.iter().flat_map(|a| models.iter().map(move |b| (a, b))) {
        assert_eq!(join(a, b), join(b, a));
        assert!(join(join(a, b), a).says_same_as(&join(a, b)));
        assert!(join(a, b).min_length <= a.min_length);
        assert_eq!(
            join(a, b).assignment == Assignment::Maybe,
            a.assignment != b.assignment || a.assignment == Assignment::Maybe
        );
        models.iter().for_each(|&c| assert!(join(join(a, b), c).says_same_as(&join(a, join(b, c)))));
    }
}

#[test]
fn a_join_keeps_the_promotions_of_all_its_routes() {
    let bits = Bits::default();
    let joined = |left: &[u8], right: &[u8]| {
        bits.listed(Model::join(&[bits.promoted(left), bits.promoted(right)], &bits).unwrap().promotions)
    };
    assert_eq!(joined(&[0b111, 0b001], &[0b111, 0b110, 0b010]), [0b011, 0b111]);
    assert_eq!(joined(&[0b111, 0b001], &[0b111]), [0b111]);
    assert_eq!(joined(&[0b111, 0b001], &[0b001]), [0b001]);
    assert_eq!(joined(&[0b001], &[]), []);
}

#[test]
fn a_join_keeps_the_tests_and_captures_of_any_route() {
    let bits = Bits::default();
    let tested = |types: &[u8]| Model { tested: bits.promoted(types).promotions, ..Model::assigned(1) };
    let captured = Model { write_capture: Some(node(7)), ..tested(&[1, 3, 4]) };
    let joined = Model::join(&[tested(&[1, 2]), captured], &bits).unwrap();
    assert_eq!((bits.listed(joined.tested), joined.write_capture), (vec![4, 3, 2, 1], Some(node(7))));

    let many = Model::join(&[tested(&[]), tested(&Vec::from_iter(0..100))], &bits).unwrap();
    assert_eq!(bits.listed(many.tested), Vec::from_iter((0..100).rev().take(MOST_TESTED)));
}

#[test]
fn a_join_blames_the_latest_write_that_brings_in_a_value() {
    let written = |ty, at| Model { demotion: Some(Demotion::Write(node(at))), ..Model::assigned(ty) };
    let blamed = |models: &[Model]| Model::join(models, &Bits::default()).unwrap().demotion.map(Demotion::node);
    let untouched = Model::assigned(0b0011);
    assert_eq!(blamed(&[written(0b0001, 9), untouched]), None);
    assert_eq!(blamed(&[written(0b0001, 9), written(0b0100, 5), untouched]), Some(node(5)));
    assert_eq!(blamed(&[written(0b0100, 9), written(0b1100, 5), untouched]), Some(node(5)));
    assert_eq!(blamed(&[written(0b1000, 9), written(0b0100, 5), untouched]), Some(node(9)));
}

#[test]
fn a_read_in_a_loop_is_demoted_by_the_write_after_it() {
    let body = "if (x === 1) while (flag) { x; x = 2; x; }";
    Program::with(body, Interest::TestsAndWrites, |program| {
        let [before, after] = [0, 1].map(|read| program.model(program.reads[read]));
        assert_eq!(before.ty.to_string(), "1 2");
        assert!(before.demotion.is_some_and(|write| write.node() > program.reads[0]));
        assert_eq!(before.demotion, after.demotion);
    });
}
