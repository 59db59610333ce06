//! Whether two types are the same, although they may be written in different places.

use super::Comparison;
use crate::memo::topic;
use crate::*;

/// Types that are alike down to this depth are taken to be the same.
const DEPTH_COMPARED: u8 = 6;

impl Solver<'_> {
    pub fn is_identical(&self, left: Type, right: Type) -> bool {
        self.identical_to_depth(left, right, DEPTH_COMPARED)
    }

    pub(crate) fn is_same_signature(&self, left: Signature, right: Signature) -> bool {
        let outline = |signature| {
            let data = self.signature_data(signature);
            (data.params.len(), data.returns.is(Tags::LAZY), data.predicate.is_some())
        };
        left == right
            || outline(left) == outline(right)
                && matches!(outline(left), (_, false, false))
                && self.same_type_params(left, right)
                && self.identical_signatures(left, right, &|a, b| self.is_identical(a, b))
    }

    fn identical_signatures(&self, left: Signature, right: Signature, same: &dyn Fn(Type, Type) -> bool) -> bool {
        let aligned = self.align_type_params(right, left);
        self.type_params(left).len() == self.type_params(right).len()
            && same(self.parameters(left).tuple_from(self, 0), self.parameters(aligned).tuple_from(self, 0))
            && same(self.return_type(left), self.return_type(aligned))
    }

    fn identical_to_depth(&self, left: Type, right: Type, depth: u8) -> bool {
        let (left, right) = (self.regular(self.force(left)), self.regular(self.force(right)));
        if left == right || self.same_variants(left, right) {
            return true;
        }
        if left.tag() != right.tag() || left.is(Tags::PRIMITIVE | Tags::PARAM) {
            return false;
        }
        if depth == 0 || left.is(Tags::ANY | Tags::NEVER) {
            return true;
        }
        let key = (left, right, Comparison::Identity { depth });
        self.remembered(topic::Related, key, || self.identical_parts(left, right, depth - 1).into()) == Verdict::Yes
    }

    fn identical_parts(&self, left: Type, right: Type, depth: u8) -> bool {
        let same = |a: Type, b: Type| self.identical_to_depth(a, b, depth);
        let pairwise = |a: &[Type], b: &[Type]| a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| same(a, b));
        let covers = |a: &[Type], b: &[Type]| a.iter().all(|&a| b.iter().any(|&b| same(a, b)));
        match (self.kind(left), self.kind(right)) {
            (Kind::Union { members: a, .. }, Kind::Union { members: b, .. })
            | (Kind::Intersection { members: a, .. }, Kind::Intersection { members: b, .. }) => {
                covers(a, b) && covers(b, a)
            }
            (Kind::Array { element: a, readonly, .. }, Kind::Array { element: b, readonly: other, .. }) => {
                readonly == other && same(*a, *b)
            }
            (Kind::Tuple { elements: a, readonly, .. }, Kind::Tuple { elements: b, readonly: other, .. }) => {
                readonly == other
                    && a.len() == b.len()
                    && a.iter().zip(b).all(|(a, b)| a.arity == b.arity && same(a.ty, b.ty))
            }
            (Kind::Array { .. } | Kind::Tuple { .. }, _) | (_, Kind::Array { .. } | Kind::Tuple { .. }) => false,
            (Kind::Reference { decl, args: a, .. }, Kind::Reference { decl: other, args: b, .. }) if decl == other => {
                pairwise(self.items(*a), self.items(*b))
            }
            (Kind::Keyof(a), Kind::Keyof(b)) | (Kind::NoInfer(a), Kind::NoInfer(b)) => same(*a, *b),
            (Kind::Indexed { object, index }, Kind::Indexed { object: other, index: other_index }) => {
                same(*object, *other) && same(*index, *other_index)
            }
            (Kind::Conditional { .. }, _) => {
                self.conditional_view(left).zip(self.conditional_view(right)).is_some_and(|(a, b)| {
                    let (test, other) = (self.conditional_test(&a), self.conditional_test(&b));
                    same(test.0, other.0) && same(test.1, other.1) && pairwise(&self.branches(&a), &self.branches(&b))
                })
            }
            _ if self.is_generic_mapped(left) || self.is_generic_mapped(right) => {
                self.mapped_view(left).zip(self.mapped_view(right)).is_some_and(|(a, b)| {
                    a.optional == b.optional
                        && same(self.mapped_keys(left), self.mapped_keys(right))
                        && same(self.value_for(&a, b.param), self.value_for(&b, b.param))
                })
            }
            _ => left.is(Tags::OBJECT) && self.identical_members(&self.members(left), &self.members(right), &same),
        }
    }

    fn identical_members(&self, left: &Shape, right: &Shape, same: &dyn Fn(Type, Type) -> bool) -> bool {
        let compared = PropertyFlags::OPTIONAL | PropertyFlags::READONLY | PropertyFlags::HIDDEN;
        let outline =
            |shape: &Shape| (shape.properties.len(), shape.calls.len(), shape.constructs.len(), shape.indexes.len());
        let has_twin = |a: &Property| {
            right.property(a.key).is_some_and(|b| {
                a.flags & compared == b.flags & compared
                    && (a.owner == b.owner || !a.flags.intersects(PropertyFlags::HIDDEN))
            })
        };
        let same_property =
            |a: &Property| right.property(a.key).is_some_and(|b| a == b || same(self.read_type(a), self.read_type(b)));
        let same_signature = |(&a, &b): (&Signature, &Signature)| self.identical_signatures(a, b, same);
        outline(left) == outline(right)
            && left.properties.iter().all(has_twin)
            && left.properties.iter().all(same_property)
            && left
                .calls
                .iter()
                .zip(&right.calls)
                .chain(left.constructs.iter().zip(&right.constructs))
                .all(same_signature)
            && left.indexes.iter().all(|a| right.indexes.iter().any(|b| a.key == b.key && same(a.value, b.value)))
    }
}
