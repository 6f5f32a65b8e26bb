//! The crate's tests, in one program so that it is linked once.

mod bad_input;
mod corpus;
mod declaring;
mod drawings;
mod examples;
mod guessing;
mod link;
mod mermaid_agreement;
mod mermaid_flaws;
mod mutation;
mod readers;
mod real_tools;
mod round_trip;
mod support;
mod wild;
