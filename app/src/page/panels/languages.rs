//! Choosing a language, and the gallery of examples.

use std::time::Duration;

use diagrammar_core::Diagram;
use diagrammar_formats::{NamedLanguage, language_of};
use diagrammar_languages::{File, LANGUAGES};
use leptos::prelude::*;

use super::controls::{close_dialog, text_button};
use super::pictures;
use super::piece::{IntoPiece, Piece, live_list};
use crate::page::dock::{self, Panel};
use crate::page::state::read;
use crate::page::{examples, files};

/// A tile for each file. Each needs its language compiled, so they appear one at a time.
fn tiles(files: Vec<File>, tile: impl Fn(File) -> Option<Piece> + Clone + Send + 'static) -> Piece {
    fn reveal(count: RwSignal<usize>, total: usize) {
        if count.try_update(|count| *count += 1).is_some() && count.get_untracked() < total {
            set_timeout(move || reveal(count, total), Duration::from_millis(1));
        }
    }
    let count = RwSignal::new(0);
    reveal(count, files.len());
    let slot = |(index, file): (usize, File)| {
        let (due, tile) = (Memo::new(move |_| count.get() > index), tile.clone());
        live_list(move || due.get().then(|| untrack(|| tile(file))).flatten())
    };
    let slots: Vec<Piece> = files.into_iter().enumerate().map(slot).collect();
    view! { <div class="tiles">{slots}</div> }.piece()
}

fn language_tile(language: NamedLanguage, fresh: bool) -> Piece {
    let (title, description) =
        (language.language().title().to_owned(), language.language().description().to_owned());
    let name = language.name().to_owned();
    let current = !fresh
        && read(|editor| {
            editor.diagram().language() == name && editor.diagram().definition().is_none()
        });
    let choose = move |_| {
        close_dialog();
        files::use_language(&language, fresh);
    };
    view! {
        <button class="tile" data-language=name aria-current=current.to_string() on:click=choose>
            <strong>{title}</strong> <span>{description}</span>
        </button>
    }
    .piece()
}

pub(super) fn languages(fresh: bool) -> Piece {
    let (papers, main): (Vec<File>, Vec<File>) =
        LANGUAGES.iter().partition(|file| file.name.contains('/'));
    let tile =
        move |file: File| Some(language_tile(NamedLanguage::shipped(file.name).ok()?, fresh));
    let own = read(|editor| {
        editor
            .diagram()
            .definition()
            .filter(|_| fresh)
            .and_then(|text| NamedLanguage::own(text).ok())
    });
    let pick = move || {
        close_dialog();
        files::pick_language(fresh);
    };
    let write = || {
        close_dialog();
        dock::open(Panel::Language);
    };
    let opened = RwSignal::new(false);
    view! {
        {tiles(main, tile)}
        <details on:toggle=move |_: web_sys::Event| crate::page::ui::put(opened, true)>
            <summary>"Grammars from the papers"</summary>
            {live_list(move || opened.get().then(|| tiles(papers.clone(), tile)))}
        </details>
        <h3>"Your own"</h3>
        <div class="tiles">{own.map(|own| language_tile(own, true))}</div>
        <p class="beside">
            {text_button("Open a language file…", "outlined", pick)}
            {text_button("Write a language…", "outlined", write)}
            <span class="remark">"An .mg or .xpg file. It travels inside the diagram's files and links."</span>
        </p>
    }
    .piece()
}

fn example_tile(name: &'static str, text: String) -> Option<Piece> {
    let diagram = Diagram::from_json(&text).ok()?;
    let language = language_of(&diagram).ok()?;
    let title = examples::title(name, diagram.language());
    let called = title.clone();
    let choose = move |_| {
        close_dialog();
        let opening = files::open_bytes(called.clone(), text.clone().into());
        files::attempt("The example could not be opened.", opening);
    };
    let tile = view! {
        <button class="tile" data-example=name on:click=choose>
            {pictures::of_diagram(&diagram, &language)} <strong>{title}</strong> <span>{language.title().to_owned()}</span>
        </button>
    };
    Some(tile.piece())
}

pub(super) fn gallery() -> Piece {
    let (papers, main): (Vec<&str>, Vec<&str>) =
        examples::NAMES.iter().partition(|name| name.starts_with("papers"));
    let texts: Vec<(&str, RwSignal<String>)> =
        main.into_iter().chain(papers).map(|name| (name, RwSignal::default())).collect();
    let slot = |&(name, text): &(&'static str, RwSignal<String>)| {
        live_list(move || example_tile(name, text.get()))
    };
    let slots: Vec<Piece> = texts.iter().map(slot).collect();
    files::attempt("The examples could not be loaded.", async move {
        for (name, text) in texts {
            // Once the dialog has closed, nothing takes the text.
            if text.try_set(examples::fetch(name).await?).is_some() {
                break;
            }
        }
        Ok(())
    });
    view! { <div class="tiles">{slots}</div> }.piece()
}
