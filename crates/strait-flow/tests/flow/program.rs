//! A toy program, and questions about its variable `x`.

use std::path::PathBuf;
use std::sync::Arc;

use strait_db::MemoryFileSystem;
use strait_flow::{Evaluator, FlowGraph, FlowId, Interest, Reach, Track, VariableModel};
use strait_hir::{Expr, StmtKind, unit, units_of};
use strait_project::{Database, Project, absolute, discover};

use crate::toy::{Numbers, Toy};

pub struct Program<'a> {
    pub toy: Toy<'a>,
    pub evaluator: Evaluator<Numbers>,
    pub track: Track,
    /// Where each statement `x;` is, in order.
    pub reads: Vec<FlowId>,
}

impl Program<'_> {
    /// `body` is that of a function with the parameters `x`, `y` and `flag`.
    pub fn with<R>(body: &str, interest: Interest, work: impl FnOnce(Program) -> R) -> R {
        let (fs, path) = (Arc::new(MemoryFileSystem::default()), absolute(&PathBuf::from("/app/main.ts")));
        fs.write(&path, format!("async function main(x, y, flag) {{ {body} }}"));
        let target = discover(&*fs, std::slice::from_ref(&path)).targets.remove(0);
        let project = Project::load_into(Database::default(), fs, target);
        let (db, file) = (project.db(), project.file(&path).unwrap());
        assert_eq!(strait_project::parse(db, file).errors(), []);

        let unit = unit(db, units_of(db, file)[1]);
        let graph = &FlowGraph::build(unit, &|_| None);
        let read = |stmt: &strait_hir::Stmt| match stmt.kind {
            StmtKind::Expr(expr) if matches!(unit[expr], Expr::Ident(_)) => Some(expr),
            _ => None,
        };
        let mut reads: Vec<_> = unit.stmts.values().filter_map(read).collect();
        reads.sort();
        let (path, evaluator) = (graph.paths.of(reads[0]).unwrap(), Evaluator::default());
        work(Program {
            toy: Toy::new(unit, graph, path),
            track: evaluator.track(graph, &[path], &[], interest),
            evaluator,
            reads: reads.iter().map(|&read| graph.at_expr(read).unwrap()).collect(),
        })
    }

    pub fn model(&self, node: FlowId) -> VariableModel<Numbers> {
        self.evaluator.model(self.toy.graph, &self.toy, &self.track, node)
    }

    pub fn reach(&self, node: FlowId) -> Reach {
        self.evaluator.reach(self.toy.graph, &self.toy, node)
    }
}
