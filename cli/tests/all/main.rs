//! The command line, run as a user would.

mod check;
mod commands;
mod corpus;
mod repository;
mod support;
mod translate;
