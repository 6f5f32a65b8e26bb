//! The tools, driven as a user would drive them, with no browser.

mod adviser;
mod assist;
mod commands;
mod containers;
mod driver;
mod edges;
mod history;
mod nodes;
mod view;
