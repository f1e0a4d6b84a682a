//! Runs the examples in `docs/rust.md` as doc tests. They are here because this crate is not
//! published, and so may refer to a file outside its folder.

#![cfg_attr(doctest, doc = include_str!("../../../docs/rust.md"))]
