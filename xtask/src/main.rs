//! Project tasks: CI, conformance and benchmarks.

fn main() {}
