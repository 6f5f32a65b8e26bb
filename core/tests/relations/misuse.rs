//! What a language file is told, and that the new words stay free as names.

use diagrammar_core::Language;

use super::{CALLS, EVENTS, GRID, LOGIC, PLAN, ROADS, load};

#[test]
fn misuse_is_named() {
    for (text, old, new, expected) in [
        (
            PLAN,
            "acyclic dependency",
            "acyclic task",
            "A cycle follows edges, and `task` is not one.",
        ),
        (
            PLAN,
            " \"No task waits for itself.\"",
            "",
            "An `acyclic` rule needs a message in quotes.",
        ),
        (PLAN, "task(AttachPoint);", "task(AttachPoint) { undirected; }", "must be an `edge`"),
        (PLAN, "{ edge; }", "{ edge; ends down; }", "must be a node with an attaching point"),
        (
            &ROADS.replacen("undirected;", "", 1),
            "acyclic road",
            "acyclic road, lane",
            "but not both",
        ),
        (LOGIC, "by lead", "by gate", "A path follows edges, and `gate` is not one."),
        (
            GRID,
            "aligned top",
            "aligned left",
            "Expected `top`, `centre` or `bottom`, but found `left`.",
        ),
        (EVENTS, " : bears(Area, Area)", "", "The relation `on` has no inverse."),
        (CALLS, "ends down;", "", "needs a node whose ends are in order"),
        (CALLS, "before tail", "before", "Expected `tail`, `head` or `end`"),
    ] {
        let found = Language::diagnose(&text.replacen(old, new, 1), &|_| None);
        assert!(found.iter().any(|it| it.to_string().contains(expected)), "{expected}: {found:#?}");
    }
}

#[test]
fn the_words_are_not_reserved() {
    load(
        "relations { acyclic(AttachPoint, AttachPoint) = link; }
          terminals { undirected(AttachPoint); ends(AttachPoint); border(AttachPoint); }
          non-terminals { aligned; acyclic; }
          rules {
              acyclic before, on;
              aligned -> acyclic \"All.\";
              acyclic -> undirected(before) ends(before:on) border(on) \"Three.\";
          }",
    );
}
