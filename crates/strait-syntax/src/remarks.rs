//! What the parser notes beside the tree, so that no one has to walk the tree for it.

use rowan::{TextRange, TextSize};

use crate::{AmbientModule, Directive, DirectiveKind, Mention, ModuleReference, SyntaxError, reparse::Earlier};

/// Something with a place in the text.
pub(crate) trait Located: Clone {
    fn range(&self) -> TextRange;

    /// Replaces each offset in it.
    fn relocate(&mut self, moved: impl Fn(TextSize) -> TextSize);
}

macro_rules! remarks {
    ($($(#[$doc:meta])* $list:ident: $item:ty,)*) => {
        /// After [`Remarks::sort`], each list is in the order of the text.
        #[derive(Debug, Default, PartialEq, Eq)]
        pub(crate) struct Remarks {
            $($(#[$doc])* pub(crate) $list: Vec<$item>,)*
        }

        /// The length of each list.
        pub(crate) struct Counts {
            $($list: usize,)*
        }

        impl Remarks {
            pub(crate) fn counts(&self) -> Counts {
                Counts { $($list: self.$list.len(),)* }
            }

            pub(crate) fn truncate(&mut self, counts: Counts) {
                $(self.$list.truncate(counts.$list);)*
            }

            pub(crate) fn sort(&mut self) {
                $(self.$list.sort_by_key(|item| item.range().start());)*
                self.errors.dedup_by_key(|error| error.range.start());
            }

            /// Adds those of the statements that were taken over from an earlier parse.
            pub(crate) fn carry_over(&mut self, earlier: &Earlier) {
                $(self.$list.extend(earlier.carried(&earlier.parse.remarks.$list));)*
            }

            /// These remarks, with those inside a replaced block taken from `inner`.
            pub(crate) fn splice(&self, replacement: Replacement, inner: Remarks) -> Remarks {
                let mut spliced = Remarks { $($list: replacement.splice(&self.$list, inner.$list),)* };
                spliced.sort();
                spliced
            }
        }
    };
}

remarks! {
    errors: SyntaxError,
    /// Errors for a closing bracket that has no partner, or is missing at the end of the file.
    imbalances: SyntaxError,
    directives: Directive,
    module_references: ModuleReference,
    ambient_modules: AmbientModule,
    mentions: Mention,
    /// The first token of each piece of syntax that makes the file a module.
    module_syntax: TextRange,
    /// The `<` of each JSX element that is not a child of another.
    jsx: TextRange,
}

impl Remarks {
    /// An imbalance counts only as a file's first error: recovery from any other may have caused it.
    pub(crate) fn errors_to_report(&self) -> Vec<SyntaxError> {
        let first_error = self.errors.first().map(|error| error.range.start());
        let imbalance = self.imbalances.first().filter(|it| first_error.is_none_or(|start| it.range.start() < start));
        imbalance.into_iter().chain(&self.errors).cloned().collect()
    }
}

/// The ranges of a block, braces included, before and after an edit between its braces.
#[derive(Clone, Copy)]
pub(crate) struct Replacement {
    pub(crate) old: TextRange,
    pub(crate) new: TextRange,
}

impl Replacement {
    /// The items of `old` that start outside the block, moved to their new place, then those of `inner` inside it.
    pub(crate) fn splice<T: Located>(self, old: &[T], inner: Vec<T>) -> Vec<T> {
        let is_inside =
            |item: &T, block: TextRange| block.start() < item.range().start() && item.range().start() < block.end();
        let mut items: Vec<T> = old.iter().filter(|item| !is_inside(item, self.old)).cloned().collect();
        for item in &mut items {
            item.relocate(
                |offset| if offset < self.old.end() { offset } else { offset - self.old.end() + self.new.end() },
            );
        }
        items.extend(inner.into_iter().filter(|item| is_inside(item, self.new)));
        items
    }
}

impl Located for TextRange {
    fn range(&self) -> TextRange {
        *self
    }

    fn relocate(&mut self, moved: impl Fn(TextSize) -> TextSize) {
        *self = TextRange::new(moved(self.start()), moved(self.end()));
    }
}

impl Located for Directive {
    fn range(&self) -> TextRange {
        self.range
    }

    fn relocate(&mut self, moved: impl Fn(TextSize) -> TextSize) {
        self.range.relocate(&moved);
        if let DirectiveKind::StraitIgnore(rules) = &mut self.kind {
            rules.iter_mut().for_each(|(_, range)| range.relocate(&moved));
        }
    }
}

macro_rules! located_by_range {
    ($($item:ty),*) => {$(
        impl Located for $item {
            fn range(&self) -> TextRange {
                self.range
            }

            fn relocate(&mut self, moved: impl Fn(TextSize) -> TextSize) {
                self.range.relocate(moved);
            }
        }
    )*};
}

located_by_range!(SyntaxError, ModuleReference, AmbientModule, Mention, crate::reparse::Island);
