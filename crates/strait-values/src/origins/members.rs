//! Members: of literals, of instances, and those that other functions write.

use strait_hir::{Expr, MemberKind, Name, Node};
use strait_models::{COMPONENT_PROPS, COMPONENT_STATE, Model, SET_STATE, Sort, is_on_every_object, sorts_with_method};
use strait_ops::{
    Absence, Allocation, BodyKind, CallKind, FuncId, Holder, Key, MentionKind, Op, Part, Temp, files_mentioning,
    functions_of, writers_in,
};

use super::code::{Code, Place, Root, value_of};
use super::{At, End, Goal, Hop, Selector, Spot, Walk};
use crate::callees::{Known, Resolver, bases_of, class_of, receiver_of, subclasses_of};
use crate::path::is_index;

/// That a collection holds an absent value is less likely than that a key finds nothing.
pub(super) const DOUBT_OF_ELEMENT: u32 = 4;
/// A key that counts through its collection seldom misses.
const DOUBT_OF_COUNTER: u32 = 6;
/// A name that more files write says little about which object it is on.
const MAX_WRITING_FILES: usize = 12;

impl<'a> Walk<'a> {
    pub(super) fn load(&mut self, code: &Code<'a>, op: Temp, object: Temp, key: Key, goal: Goal) {
        let (place, selector) = (code.place(op), code.selector(key));
        let beyond = self.scan(code, op, &place, &goal);
        let open = beyond.open.map(|absences| Goal { absences, ..goal.clone() });
        let is_element = !matches!(selector, Selector::Name(name) if !is_index(&name));
        let is_tuple = matches!(code.spot(op).1, Node::Pat(_)) && !goal.is_direct();
        match (selector, &open) {
            (Selector::Name(name), Some(goal)) if !is_element => self.writers(Some((code, object)), None, name, goal),
            (Selector::Name(name), None) if beyond.is_exposed && !is_element => {
                self.writers(Some((code, object)), None, name, &goal.doubted(1));
            }
            (_, Some(goal)) if !is_tuple => self.element_writers(code, object, goal),
            _ => {}
        }
        let Some(mut goal) = open else { return };
        if is_element && goal.is_direct() {
            if goal.absences.has(Absence::Undefined) {
                // A pattern mostly takes apart what was made to fit it.
                let is_safe = self.counts(code, key) || matches!(code.spot(op).1, Node::Pat(_));
                self.end(code.spot(op), End::Element, &goal.doubted(if is_safe { DOUBT_OF_COUNTER } else { 0 }));
            }
            goal = goal.doubted(if matches!(selector, Selector::Any(_)) { DOUBT_OF_ELEMENT } else { 1 });
        }
        if goal.is_direct() && goal.last_hop.is_some() {
            goal = self.via(&goal, Hop::Read, code.spot(op));
        }
        self.follow(code.at(object), goal.within(selector));
    }

    /// Whether a key is the variable of a `for`-`in`, or one that a loop's test compares.
    fn counts(&self, code: &Code<'_>, key: Key) -> bool {
        let Selector::Any(Some(variable)) = code.selector(key) else { return false };
        code.ops().any(|(at, op)| match *op {
            Op::Assign(_, value) => {
                code.variable(at) == Some(variable) && matches!(code[value], Op::Next { part: Part::Key, .. })
            }
            Op::Compare(strait_ops::Comparison::Less, left, _) => code.variable(left) == Some(variable),
            _ => false,
        })
    }

    /// Follows the stores to a name that may be on one object, which is given by a read of it or by its holder.
    fn writers(&mut self, read: Option<(&Code<'a>, Temp)>, holder: Option<Holder>, name: Name, goal: &Goal) {
        let holder = holder.or_else(|| read.and_then(|(code, object)| code.known(object).holder()));
        for (at, doubt) in self.stores_to(read, holder, name) {
            if let Some(&Op::Store { value, .. }) = self.code(at.function).as_ref().map(|code| &code[at.op]) {
                let goal = self.via(&goal.doubted(doubt), Hop::Stored, self.spot(at));
                self.follow(At { op: value, ..at }, goal);
            }
        }
    }

    /// Each with the doubt that it is to the same object.
    fn stores_to(&mut self, read: Option<(&Code<'a>, Temp)>, holder: Option<Holder>, name: Name) -> Vec<(At, u32)> {
        let (db, family) = (self.db, holder.map_or_else(Vec::new, |holder| self.family(holder)));
        let mut files = files_mentioning(db, MentionKind::Write, name).to_vec();
        let is_common = files.len() > MAX_WRITING_FILES;
        files.retain(|_| !is_common || holder.is_some());
        let own_files = family.iter().map(|it| it.function()).chain(read.map(|it| it.0.function)).map(|it| it.file(db));
        for file in own_files {
            if !files.contains(&file) {
                files.push(file);
            }
        }
        let mut found = Vec::new();
        for &(function, op) in files.into_iter().flat_map(|file| writers_in(db, file, name)) {
            let Some(code) = self.code(function) else { continue };
            let Op::Store { object, .. } = code[op] else { continue };
            let is_near = read.is_some_and(|(own, _)| own.function.file(db) == function.file(db));
            let is_same_place = read.is_some_and(|(own, read)| is_same_place((own, read), (&code, object)));
            let is_namesake =
                read.is_some_and(|(own, read)| own.name(read).is_some() && own.name(read) == code.name(object));
            let doubt = match (holder, code.known(object).holder()) {
                // The scan has seen it, but a later call may see it too.
                _ if is_same_place && read.is_some_and(|(own, _)| own.function == function) => 3,
                (_, Some(other)) if family.contains(&other) => 1,
                _ if is_same_place => 1,
                (Some(_), Some(_)) => continue,
                _ if is_namesake && is_near => 3,
                _ if is_near => 6,
                _ if is_common => continue,
                _ if is_namesake => 6,
                _ => 9,
            };
            found.push((code.at(op), doubt + self.doubt_of_file(function)));
        }
        found
    }

    /// Follows what the functions of a file put into a collection that they share.
    pub(super) fn element_writers(&mut self, own: &Code<'a>, collection: Temp, goal: &Goal) {
        let Place { root, path } = own.place(collection);
        if matches!(root, Root::Value(_))
            || matches!(root, Root::Variable(it) if it.owner == own.function && path.is_empty())
        {
            return;
        }
        let doubt = if goal.is_direct() { DOUBT_OF_ELEMENT } else { 1 };
        for &function in functions_of(self.db, own.function.file(self.db)) {
            let Some(code) = self.code(function) else { continue };
            for (at, op) in code.ops() {
                let (object, value) = match *op {
                    Op::Store { object, key: Key::Computed(_), value } => (Some(object), Some(value)),
                    Op::Call(ref call) if matches!(code.model(at), Some(Model::Grows | Model::SetsEntry)) => {
                        (call.receiver, call.arguments.last().copied())
                    }
                    _ => continue,
                };
                if let Some(value) =
                    value.filter(|_| object.is_some_and(|it| is_same_place((own, collection), (&code, it))))
                {
                    let goal = self.via(&goal.doubted(doubt), Hop::Stored, code.spot(at));
                    self.follow(code.at(value), goal);
                }
            }
        }
    }

    /// A holder, and those that share its instances.
    pub(super) fn family(&self, holder: Holder) -> Vec<Holder> {
        let Holder::Instance(class) = holder else { return vec![holder] };
        let relatives = bases_of(self.db, class).into_iter().chain(subclasses_of(self.db, class).iter().copied());
        std::iter::once(class).chain(relatives).map(Holder::Instance).collect()
    }

    pub(super) fn this(&mut self, code: &Code<'a>, op: Temp, goal: Goal) {
        let (function, goal) = (code.body.this, goal.settled());
        if goal.is_direct() {
            return self.receiver(code.spot(op), function, goal);
        }
        match code.known(op).holder() {
            Some(holder) => self.fields(code.spot(op), holder, goal),
            None => self.fields(code.spot(op), Holder::Instance(function), goal),
        }
    }

    /// The goal's first member, on an object that a holder describes.
    pub(super) fn fields(&mut self, read: Spot, holder: Holder, goal: Goal) {
        let Some(&Selector::Name(name)) = goal.path.first() else { return };
        let (db, rest) = (self.db, goal.past(1));
        self.writers(None, Some(holder), name, &rest);
        match (holder, Resolver::new(db).member(Known::Object(holder), name)) {
            (_, Known::Accessor { getter: Some(getter), .. }) => self.returns(getter, rest),
            (_, Known::Function(_) | Known::Bound(_)) if rest.is_direct() => {}
            (Holder::Literal(function, _), _) => {
                let Some(code) = self.code(function) else { return };
                let made = code.ops().find(|(_, op)| matches!(op, Op::Allocate(made) if made.holder == Some(holder)));
                made.into_iter().for_each(|(at, _)| self.follow(code.at(at), goal.clone()));
                self.options(holder, name, &goal);
            }
            (Holder::Instance(class), _) if name == COMPONENT_PROPS && self.props(class, &rest) => {}
            _ => {
                if let (Holder::Instance(class), true) = (holder, name == COMPONENT_STATE) {
                    self.state_changes(class, &rest);
                }
                self.unset(read, holder, name, &goal);
            }
        }
    }

    /// A framework merges what the functions among a component's options return into its `this`.
    fn options(&mut self, holder: Holder, name: Name, goal: &Goal) {
        for &function in functions_of(self.db, holder.function().file(self.db)) {
            let Some(code) =
                self.code(function).filter(|_| receiver_of(self.db, function).is_some_and(|it| it.holder == holder))
            else {
                continue;
            };
            let has_it =
                |value: Temp| matches!(&code[value], Op::Allocate(made) if made.members.iter().any(|it| it.0 == name));
            for (_, op) in code.ops() {
                if let &Op::Return(value) = op
                    && has_it(value)
                {
                    self.follow(code.at(value), goal.doubted(1));
                }
            }
        }
    }

    /// Follows the attributes of a class's elements, and gives whether it has any.
    fn props(&mut self, class: FuncId, goal: &Goal) -> bool {
        let mut is_rendered = false;
        for site in self.sites_of(class).iter() {
            let Some(code) = self.code(site.at.function) else { continue };
            if matches!(&code[site.at.op], Op::Call(call) if call.kind == CallKind::Render) {
                self.argument(*site, class, 0, goal.doubted(site.doubt));
                is_rendered = true;
            }
        }
        is_rendered
    }

    fn state_changes(&mut self, class: FuncId, goal: &Goal) {
        for &function in functions_of(self.db, class.file(self.db)) {
            let Some(code) = self.code(function) else { continue };
            for (_, call) in code.calls().filter(|(_, call)| code.name(call.callee).is_some_and(|it| it == SET_STATE)) {
                call.arguments.first().into_iter().for_each(|&change| self.merged(&code, change, goal.doubted(1)));
            }
        }
    }

    /// Follows an object whose members are copied to another, so that it need not have the goal's.
    pub(super) fn merged(&mut self, code: &Code<'a>, source: Temp, goal: Goal) {
        let lacks = |made: &Allocation| {
            !made.is_open && !made.members.iter().any(|it| goal.path.first() == Some(&Selector::Name(it.0)))
        };
        if !matches!(&code[source], Op::Allocate(made) if lacks(made)) && !matches!(code[source], Op::Function(_)) {
            self.follow(code.at(source), goal);
        }
    }

    /// Ends the goal if an object can be without the member after its construction.
    fn unset(&mut self, read: Spot, holder: Holder, name: Name, goal: &Goal) {
        let (db, stores) = (self.db, self.stores_to(None, Some(holder), name));
        let own = Vec::from_iter(stores.iter().filter(|it| it.1 <= 1).map(|it| it.0));
        if own.is_empty() {
            let has_foreign_base = self.family(holder).iter().any(|it| {
                class_of(db, it.function()).is_some_and(|class| class.base.is_some())
                    && bases_of(db, it.function()).is_empty()
            });
            let is_missing = goal.past(1).is_direct() && goal.absences.has(Absence::Undefined) && !has_foreign_base;
            let spot = self.field_declaration(holder, name).unwrap_or(read);
            return self.end(spot, if is_missing { End::NotSet } else { End::Untracked }, goal);
        }
        let is_certain = own.iter().any(|&at| self.always_initializes(at));
        if goal.past(1).is_direct() && goal.absences.has(Absence::Undefined) && !is_certain {
            let spot = self.field_declaration(holder, name).unwrap_or(self.spot(own[0]));
            self.end(spot, End::NotSet, goal);
        }
    }

    /// Whether a store is in a constructor, or at the top level, and no jump passes it by.
    fn always_initializes(&mut self, store: At) -> bool {
        let Some(code) = self.code(store.function) else { return false };
        let is_constructor = match code.body.kind {
            BodyKind::Constructor | BodyKind::Fields | BodyKind::Statics | BodyKind::TopLevel => true,
            BodyKind::Function => receiver_of(self.db, store.function).is_none(),
            BodyKind::Arrow => false,
        };
        let mut later = code.ops().skip(store.op.index());
        is_constructor && later.all(|(at, _)| code.jumps_to(at).iter().all(|&jump| jump > store.op))
    }

    fn field_declaration(&mut self, holder: Holder, name: Name) -> Option<Spot> {
        self.family(holder).into_iter().find_map(|holder| {
            let code = self.code(holder.function()).filter(|code| code.body.kind == BodyKind::Fields)?;
            let (id, Node::Class(class)) = code.spot(Temp(0)) else { return None };
            let unit = strait_hir::unit(self.db, id);
            unit[class].members.iter().find(|&&it| unit[it].key.name() == Some(name)).map(|&member| (id, member.into()))
        })
    }

    pub(super) fn literal(&mut self, code: &Code<'a>, op: Temp, made: &Allocation, goal: Goal) {
        let (spot, rest) = (code.spot(op), goal.past(1));
        let name = match goal.path.first() {
            None => return self.present(spot, made.sort, &goal),
            Some(&Selector::Name(name)) => Some(name),
            Some(_) => None,
        };
        // A member that a spread may replace is not listed, and neither is what is spread.
        let mut values = Vec::from_iter(
            made.members.iter().filter(|it| name.is_none_or(|name| name == it.0)).map(|it| code.at(it.1)),
        );
        let mut spreads = Vec::new();
        if values.is_empty() && made.is_open {
            (values, spreads) = self.unlisted(spot, name);
        }
        values.iter().for_each(|&value| self.follow(value, rest.clone()));
        spreads.iter().for_each(|&source| self.follow(source, goal.doubted(if values.is_empty() { 1 } else { 4 })));
        let is_built_in = |name: Name| {
            is_on_every_object(&name)
                || made.sort == Sort::Array && (name == "length" || sorts_with_method(&name).contains(&made.sort))
        };
        let is_missing = values.is_empty() && !made.is_open && name.is_some_and(|name| !is_built_in(name));
        // The `this` of a component's options has more than they list.
        let doubt = if made.holder.is_some() { 3 } else { 0 };
        if is_missing && rest.is_direct() && goal.absences.has(Absence::Undefined) {
            self.end(spot, End::NoMember, &goal.doubted(doubt));
        }
    }

    /// The values that a literal gives a name, and the objects that it spreads.
    fn unlisted(&self, (id, node): Spot, name: Option<Name>) -> (Vec<At>, Vec<At>) {
        let (unit, mut values, mut spreads) = (strait_hir::unit(self.db, id), Vec::new(), Vec::new());
        let value = |expr: strait_hir::ExprId| value_of(self.db, id, expr.into());
        match node {
            Node::Expr(expr) if let Expr::Object(members) = &unit[expr] => {
                for member in members.iter().map(|&member| &unit[member]) {
                    match member.kind {
                        MemberKind::Spread(source) => spreads.extend(value(source)),
                        MemberKind::Property { init: Some(init), .. } if member.key.name() == name => {
                            values.extend(value(init))
                        }
                        _ => {}
                    }
                }
            }
            Node::Expr(expr) if let Expr::Array(elements) = &unit[expr] => {
                spreads.extend(
                    elements.iter().filter(|&&it| matches!(unit[it], Expr::Spread(_))).filter_map(|&it| value(it)),
                );
            }
            _ => {}
        }
        (values, spreads)
    }
}

/// Whether two functions spell one object.
fn is_same_place((code, value): (&Code<'_>, Temp), (other_code, other): (&Code<'_>, Temp)) -> bool {
    let place = code.place(value);
    let has_same_root = match place.root {
        Root::This => {
            code.body.this == other_code.body.this
                || code.links.holder.is_some() && code.links.holder == other_code.links.holder
        }
        Root::Value(_) => code.function == other_code.function,
        Root::Variable(_) | Root::Global(_) => true,
    };
    has_same_root && place == other_code.place(other)
}
