//! Feature models: two syntaxes for one kind of tree.

mod count;
pub(super) mod featureide;
mod tree;
pub(super) mod uvl;
