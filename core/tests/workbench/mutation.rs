//! Grammars that nobody meant: shipped ones with a word or a mark of their rules exchanged.

use diagrammar_core::Language;
use diagrammar_core::workbench::{Fragment, add_production, pictures, sentence};
use diagrammar_languages::LANGUAGES;
use fastrand::Rng;

use crate::library;

fn mutant(text: &str, random: &mut Rng) -> Option<String> {
    let start = text.find("\nrules").or(text.find("\nnonterm "))?;
    let mut pieces: Vec<&str> = text[start..].split_inclusive([' ', '(', ')', ',', ':']).collect();
    let [a, b] = [0; 2].map(|_| random.usize(..pieces.len()));
    let is_alike = pieces[a] != pieces[b] && pieces[a].chars().last() == pieces[b].chars().last();
    pieces[a] = pieces[b];
    is_alike.then(|| text[..start].to_owned() + &pieces.concat())
}

#[test]
fn whatever_loads_has_pictures_and_gets_a_sentence_or_a_reason() {
    let rounds = std::env::var("DIAGRAMMAR_ROUNDS").map_or(23, |it| it.parse().unwrap());
    let (mut random, mut found) = (Rng::with_seed(1), 0);
    for file in LANGUAGES.iter().cycle().take(rounds) {
        let is_new =
            |language: &Language| language.to_xpg() != diagrammar_testkit::load(file.text).to_xpg();
        let mutants = (0..2000).filter_map(|_| mutant(file.text, &mut random));
        let mut loaded = mutants
            .filter_map(|text| Some((Language::load(&text, &library).ok().filter(is_new)?, text)));
        let Some((language, text)) = loaded.next() else { continue };
        assert!(!pictures(&text, &library).unwrap().pictures.is_empty(), "{text}");
        match sentence(&language, 1) {
            Ok(made) => {
                let ids: Vec<String> =
                    made.diagram.nodes().step_by(2).map(|it| it.id.clone()).collect();
                let fragment =
                    Fragment { diagram: &made.diagram, ids: &ids, left: "Half", open: false };
                let [more, _] = add_production(&text, &library, &fragment).unwrap();
                Language::load(&more, &library).unwrap_or_else(|error| panic!("{more}\n{error}"));
                found += 1;
            }
            Err(error) => assert!(error.to_string().contains("No sentence"), "{text}\n{error}"),
        }
    }
    assert!(found >= rounds / 2, "{found} of {rounds}");
    println!("{found} of {rounds} have a sentence");
}
