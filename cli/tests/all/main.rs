//! The command line, run as a user would.

mod check;
mod commands;
mod corpus;
mod fix;
mod repository;
mod support;
mod translate;
