//! The experiments behind the figures in the docs.

fn main() {}
