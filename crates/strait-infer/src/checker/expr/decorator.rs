//! What a decorator will be called with, which types the factory or the function that is written after `@`.

use strait_hir::{Meaning, MemberId, MemberKind, Modifiers, Node, resolve_global};
use strait_solver::{Arity, Aspect, Parameter, Reason, Type};

use crate::checker::Checker;
use crate::entity::Entity;

impl Checker<'_> {
    /// The function that a decorator of a class or a member is expected to be.
    pub(super) fn expected_decorator(&self, decorated: Node) -> Option<Type> {
        let is_legacy = self.env.options.experimental_decorators;
        let arguments = match decorated {
            Node::Class(class) if is_legacy => vec![self.class_value(class)],
            Node::Class(class) => {
                let value = self.class_value(class);
                vec![value, self.standard_type("ClassDecoratorContext", &[value])]
            }
            Node::Member(member) => {
                let Node::Class(class) = self.parent(member)? else { return None };
                let owner = match self.unit[member].modifiers.contains(Modifiers::STATIC) {
                    true => self.class_value(class),
                    false => self.ask(Entity::Instance(self.class_owner(class)), Aspect::Type),
                };
                let key = self.member_key(member).ok()?;
                let value = self.solver().property_type(owner, key)?;
                if is_legacy {
                    vec![owner, self.solver().key_type(key), self.standard_type("TypedPropertyDescriptor", &[value])]
                } else {
                    self.standard_arguments(member, owner, value)?.into()
                }
            }
            _ => return None,
        };
        Some(self.function_of(&arguments, Type::VOID))
    }

    /// The thing that is decorated, and its context.
    fn standard_arguments(&self, member: MemberId, owner: Type, value: Type) -> Option<[Type; 2]> {
        let (target, context) = match self.unit[member].kind {
            MemberKind::Method(_) => (value, "ClassMethodDecoratorContext"),
            MemberKind::Getter(_) => (self.function_of(&[], value), "ClassGetterDecoratorContext"),
            MemberKind::Setter(_) => (self.function_of(&[value], Type::VOID), "ClassSetterDecoratorContext"),
            MemberKind::Property { .. } if self.unit[member].modifiers.contains(Modifiers::ACCESSOR) => {
                (self.standard_type("ClassAccessorDecoratorTarget", &[owner, value]), "ClassAccessorDecoratorContext")
            }
            MemberKind::Property { .. } => (Type::UNDEFINED, "ClassFieldDecoratorContext"),
            _ => return None,
        };
        Some([target, self.standard_type(context, &[owner, value])])
    }

    fn standard_type(&self, name: &str, args: &[Type]) -> Type {
        resolve_global(self.db, name.into(), Meaning::Type)
            .map_or(Type::unresolved(Reason::MissingName), |symbol| self.instance_with(symbol, args, false))
    }

    fn function_of(&self, params: &[Type], returns: Type) -> Type {
        let parameter = |(&ty, name): (&Type, &str)| Parameter { name: name.into(), ty, arity: Arity::Required };
        self.solver()
            .plain_function(params.iter().zip(["target", "context", "descriptor"]).map(parameter).collect(), returns)
    }
}
