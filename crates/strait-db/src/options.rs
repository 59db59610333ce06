//! The compiler options that change answers, with every default already applied.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    pub strict_null_checks: bool,
    pub strict_function_types: bool,
    pub strict_bind_call_apply: bool,
    pub strict_property_initialization: bool,
    pub strict_builtin_iterator_return: bool,
    pub no_implicit_any: bool,
    pub no_implicit_this: bool,
    pub use_unknown_in_catch_variables: bool,
    pub no_unchecked_indexed_access: bool,
    pub exact_optional_property_types: bool,
    pub no_implicit_returns: bool,
    pub no_fallthrough_cases_in_switch: bool,
    /// Unreachable code is an error only when this is `Some(false)`.
    pub allow_unreachable_code: Option<bool>,
    pub use_define_for_class_fields: bool,
    pub experimental_decorators: bool,
    pub check_js: bool,
    /// Every file that is not a declaration file is a module, with or without imports.
    pub force_modules: bool,
    pub jsx: JsxMode,
    pub release: Release,
}

/// Of the project's own TypeScript, as far as that changes an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Release {
    BeforeSix,
    SinceSix,
}

/// Where the `JSX` namespace is looked up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum JsxMode {
    /// In the factory's namespace, such as `React`, and then among the globals.
    Classic { factory_namespace: Box<str> },
    /// In a module that is imported implicitly, such as `react/jsx-runtime`.
    Automatic { runtime: Box<str> },
}

impl Default for Options {
    fn default() -> Self {
        Options {
            release: Release::SinceSix,
            strict_null_checks: true,
            strict_function_types: true,
            strict_bind_call_apply: true,
            strict_property_initialization: true,
            strict_builtin_iterator_return: true,
            no_implicit_any: true,
            no_implicit_this: true,
            use_unknown_in_catch_variables: true,
            no_unchecked_indexed_access: false,
            exact_optional_property_types: false,
            no_implicit_returns: false,
            no_fallthrough_cases_in_switch: false,
            allow_unreachable_code: None,
            use_define_for_class_fields: true,
            experimental_decorators: false,
            check_js: false,
            force_modules: false,
            jsx: JsxMode::Classic { factory_namespace: "React".into() },
        }
    }
}
