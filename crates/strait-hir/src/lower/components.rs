//! The top level of a component: its statements in the order in which they run, and what comes from outside them.

use std::collections::BTreeSet;

use strait_syntax::{AstNode, Sections, SyntaxNode, ast};
use text_size::TextRange;

use super::syntax::name_of;
use super::{Level, Lowerer};
use crate::source_map::Span;
use crate::*;

impl Lowerer<'_> {
    pub(super) fn component(&mut self, file: &SyntaxNode, sections: &Sections) -> Root {
        let Sections { framework, instance_script, template } = sections;
        let is_of_instance = |range: TextRange| instance_script.is_some_and(|script| script.contains(range.start()));
        let all = self.statements(file, Level::Top).into_vec().into_iter();
        let (mut instance, mut body): (Vec<_>, Vec<_>) =
            all.partition(|&stmt| is_of_instance(self.span_of(stmt.into()).whole));
        let mut assigned: BTreeSet<&str> = template.assigned.iter().map(|name| &**name).collect();
        match framework {
            Framework::Vue => assigned.extend(self.vue_props(&body).iter().map(|name| name.as_str())),
            Framework::Svelte => {
                let own = file.children().filter(|node| is_of_instance(self.range(node)));
                assigned.extend(own.flat_map(svelte_props).map(|name| name.as_str()));
                assigned.extend(self.schedule_reactions(&mut instance).iter().map(|name| name.as_str()));
            }
            // The browser runs its scripts after the server has run the front matter.
            Framework::Astro => std::mem::swap(&mut instance, &mut body),
        }
        body.extend(instance);
        let is_plain = |name: &&str| !assigned.contains(name) && !template.element_refs.contains(*name);
        self.unit.links.component = Some(Component {
            framework: *framework,
            assigned: assigned.iter().copied().map(Name::from).collect(),
            element_refs: template.element_refs.iter().map(|name| Name::from(&**name)).collect(),
            mentioned: template.mentioned.iter().map(|name| &**name).filter(is_plain).map(Name::from).collect(),
        });
        Root::Statements { scope: self.scope, body: body.into() }
    }

    pub(super) fn span_of(&self, node: Node) -> Span {
        self.spans.nodes.get(node).copied().unwrap_or_default()
    }

    /// The names in the `props` of the exported options.
    fn vue_props(&self, body: &[StmtId]) -> Vec<Name> {
        let unit = &self.unit;
        let exported =
            body.iter().find_map(|&it| if let StmtKind::Export(value) = unit[it].kind { Some(value) } else { None });
        let unwrapped = |&value: &ExprId| match &unit[value] {
            Expr::Call(call) => call.args.first().copied(),
            Expr::Cast { value, .. } | Expr::Satisfies { value, .. } | Expr::AsConst(value) => Some(*value),
            _ => None,
        };
        let bare = |value: Option<ExprId>| std::iter::successors(value, unwrapped).last().map(|value| &unit[value]);
        let Some(Expr::Object(options)) = bare(exported) else { return Vec::new() };
        let props = options.iter().find_map(|&option| match unit[option].kind {
            MemberKind::Property { init, .. } if unit[option].key.name().is_some_and(|it| it == "props") => init,
            _ => None,
        });
        let string =
            |&item: &ExprId| if let Expr::Literal(Literal::String(name)) = unit[item] { Some(name) } else { None };
        match bare(props) {
            Some(Expr::Array(names)) => names.iter().filter_map(string).collect(),
            Some(Expr::Object(members)) => members.iter().filter_map(|&member| unit[member].key.name()).collect(),
            _ => Vec::new(),
        }
    }
}

/// The variables of an `export let a` or an `export { a as b }`.
fn svelte_props(stmt: SyntaxNode) -> Vec<Name> {
    match ast::Stmt::cast(stmt) {
        Some(ast::Stmt::VarStmt(it))
            if it.kind() != ast::VarKind::Const && ast::Modifiers::of(it.syntax()).contains(ast::Modifiers::EXPORT) =>
        {
            let patterns = it.declarators().filter_map(|declarator| declarator.pattern());
            let names = patterns.flat_map(|pattern| pattern.syntax().descendants().filter_map(ast::Name::cast));
            names.map(|name| name_of(&name)).collect()
        }
        Some(ast::Stmt::ExportDecl(it)) if it.specifier().is_none() => {
            let specifiers = it.named_exports().into_iter().flat_map(|list| list.specifiers());
            specifiers.filter_map(|specifier| Some(Name::from(&*specifier.local()?.text()))).collect()
        }
        _ => Vec::new(),
    }
}
