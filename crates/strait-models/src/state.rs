//! Where frameworks keep a component's inputs and state.

use strait_name::Name;

/// The members of a class component, and the method that merges into its state.
pub const COMPONENT_PROPS: &str = "props";
pub const COMPONENT_STATE: &str = "state";
pub const SET_STATE: &str = "setState";

/// Whether an export gives a pair: a value that starts as its argument, and the function that sets it.
pub fn is_state_hook(module: Name, export: Name) -> bool {
    matches!(module.as_str(), "react" | "preact/hooks" | "preact/compat") && export == "useState"
}

/// Whether an export gives an object whose `value` starts as its argument.
pub fn makes_box(module: Name, export: Name) -> bool {
    matches!(module.as_str(), "vue" | "@vue/reactivity") && matches!(export.as_str(), "ref" | "shallowRef")
}
