use crate::checker::Checker;
use strait_hir::ExprId;
use strait_solver::Type;
impl Checker<'_> {
    pub(crate) fn has_length(&self, _ty: Type) -> bool {
        false
    }
    pub(crate) fn min_length(&self, _expr: ExprId) -> u32 {
        0
    }
}
