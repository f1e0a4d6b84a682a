//! The `tway` command.

fn main() {}
