//! The readers and writers, through the public API.

mod acts;
mod clauses;
mod ctwedge;
mod detection;
mod diagnostics;
mod encodings;
mod json_model;
mod rules;
mod sheets;
mod suites;
mod support;
mod writers;
