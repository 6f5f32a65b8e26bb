use diagrammar_languages::{LANGUAGES, source};

use super::{Category, LanguageFile};

const START: &str = "relations { link(AttachPoint, AttachPoint); }
terminals { box(AttachPoint); arc(AttachPoint:2) { edge; } }
non-terminals { S; }
";

fn library(name: &str) -> Option<String> {
    source(name).map(str::to_owned)
}

/// The file without its `‸`, and where that stood.
fn marked(text: &str) -> (LanguageFile, usize) {
    (LanguageFile::new(&text.replace('‸', ""), &library), text.find('‸').unwrap())
}

fn offered(rest: &str) -> Vec<String> {
    let (file, offset) = marked(&format!("{START}{rest}"));
    file.completions(offset).into_iter().map(|it| it.snippet.unwrap_or(it.label)).collect()
}

#[test]
fn completion_fits_the_place_in_a_half_typed_file() {
    assert_eq!(offered("rules { tiepoint x; link l; S -> box(‸"), ["x", "l"]);
    assert_eq!(
        offered("rules { S -> box(l; S -> ar‸")[..3],
        ["box(${1:_})", "arc(${1:_}, ${2:_})", "S"]
    );
    assert_eq!(offered("terminals { ring(‸"), ["AttachPoint", "Area"]);
    assert_eq!(offered("terminals { ring { double; line ‸ } }"), ["solid", "dashed", "dotted"]);
    assert_eq!(offered("terminals { ring { sh‸")[0], "edge;");
    assert_eq!(offered("terminals { ring {\nwarnings { warning ‸")[..3], ["box", "arc", "ring"]);
    assert_eq!(offered("nonterm S( () -> box ‸")[..5], ["box", "arc", "S", "link", "any"]);
    assert!(offered("ru‸").iter().any(|it| it.starts_with("rules {")));
    assert!(offered("rules { S -> box(_) \"A ‸").is_empty());
    assert!(offered("// a ‸ comment").is_empty());
}

fn renamed(text: &str, new: &str) -> Result<String, String> {
    let (file, offset) = marked(text);
    let mut text = file.text().to_owned();
    for place in file.rename(offset, new, &library).map_err(|it| it.to_string())?.into_iter().rev()
    {
        text.replace_range(place, new);
    }
    Ok(text)
}

#[test]
fn renaming_follows_meaning_and_not_spelling() {
    let rules = "rules { link box; S -> b‸ox(box) arc(box, _) \"box\"; }";
    let expected =
        START.replace("box", "cell") + "rules { link box; S -> cell(box) arc(box, _) \"box\"; }";
    assert_eq!(renamed(&format!("{START}{rules}"), "cell"), Ok(expected));

    let xpg = "nonTerminals(S;) terminals(a(AttachPoint);) movements(ti‸e(AttachPoint:2) = link;) S -> a tie1_1 a";
    assert!(renamed(xpg, "bond").unwrap().ends_with("S -> a bond1_1 a"));
}

#[test]
fn a_renaming_that_would_break_the_file_is_refused() {
    let text = format!("{START}rules {{ S -> b‸ox(_); }}");
    assert!(renamed(&text, "arc").unwrap_err().starts_with("That name would cause an error"));
    assert!(renamed(&text, "two words").unwrap_err().starts_with("A name is"));
    assert!(
        renamed(&format!("{text} rules {{ S -> box(, }}"), "cell")
            .unwrap_err()
            .starts_with("Mend the errors")
    );
    let extension = "extends dfd; warnings { info st‸ore labelled \"Name it.\"; }";
    assert_eq!(
        renamed(extension, "file").unwrap_err(),
        "`store` belongs to a language that this one extends."
    );
}

#[test]
fn hovering_explains_names_and_keywords() {
    let (file, offset) = marked("extends dfd; warnings { info st‸ore labelled \"Name it.\"; }");
    let hover = file.hover(offset).unwrap();
    assert!(hover.code.starts_with("store("));
    assert_eq!(
        hover.explanation,
        "A terminal, called \"store\" in messages, from the language \"dfd\"."
    );
    assert_eq!(file.definition(offset), None);
    assert_eq!(file.hover(offset + 6).unwrap().explanation, "The label is not blank.");
}

#[test]
fn highlights_tell_names_from_keywords() {
    let text = "terminals { edge { size 9 9; } } /* é */ non-terminals { S \"s\"; } rules { S -> edge; } // end";
    let highlights = LanguageFile::new(text, &library).highlights();
    let of = |wanted| {
        Vec::from_iter(highlights.iter().filter(|it| it.1 == wanted).map(|it| &text[it.0.clone()]))
    };
    assert_eq!(of(Category::Terminal), ["edge", "edge"]);
    assert_eq!(of(Category::Keyword), ["terminals", "size", "non-terminals", "rules"]);
    assert_eq!(of(Category::Comment), ["/* é */", "// end"]);
}

#[test]
fn every_question_has_an_answer_while_a_file_is_typed() {
    let mut random = fastrand::Rng::with_seed(5);
    for language in LANGUAGES {
        for _ in 0..40 {
            let text = &language.text
                [..language.text.floor_char_boundary(random.usize(..language.text.len()))];
            let file = LanguageFile::new(text, &library);
            assert!(file.highlights().is_sorted_by(|a, b| a.0.end <= b.0.start));
            for offset in [text.len(), text.len() + 9, random.usize(..=text.len())] {
                let _ = (
                    file.completions(offset),
                    file.hover(offset),
                    file.rename(offset, "new", &library),
                );
                let places = file.references(offset);
                assert!(places.iter().all(|it| text[it.clone()] == text[places[0].clone()]));
                assert!(file.definition(offset).is_none_or(|it| places.contains(&it)));
            }
        }
    }
}
