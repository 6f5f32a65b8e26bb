//! The fields for a terminal's properties and ports.

use diagrammar_app::dock::shaper::{quoted, set, set_ports};
use diagrammar_app::messages::editing::Change;
use diagrammar_app::messages::showing::Look;
use diagrammar_core::workbench::{Terminal, TerminalPort};
use leptos::prelude::*;

use crate::page::dock::reactive::{Keyed, numbered};
use crate::page::dock::widgets::{Button, Select, plain_options};
use crate::page::ui::capital;

const HEADS: &[&str] = &["none", "arrow", "open", "triangle", "diamond", "solid-diamond", "dot"];
const LINES: &[&str] = &["solid", "dashed", "dotted"];
const FLOWS: [(&str, &str); 3] =
    [("", "Edges arrive or leave"), ("in", "Edges arrive"), ("out", "Edges leave")];

/// The terminal that is being shaped.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    pub(super) look: Memo<Look>,
    pub(super) write: Callback<Change>,
    /// Fires when a change was refused, and the controls must go back.
    pub(super) refused: Trigger,
}

impl Chosen {
    /// What a control shows. Other changes to the terminal leave what is being typed alone.
    fn value(self, read: Box<dyn Fn(&Terminal) -> String + Send + Sync>) -> Signal<String> {
        let value = Memo::new(move |_| read(&self.look.read().terminal));
        Signal::derive(move || {
            self.refused.track();
            value.get()
        })
    }

    fn set(self, key: &str, value: String) {
        self.write.run(set(&self.look.get_untracked().terminal, key, value));
    }

    fn change_port(self, index: usize, change: impl FnOnce(&mut TerminalPort)) {
        let mut terminal = self.look.get_untracked().terminal;
        terminal.ports.get_mut(index).map(change);
        self.write.run(set_ports(&terminal));
    }
}

/// A property that is one of a few words.
#[component]
fn Word(
    chosen: Chosen,
    key: &'static str,
    words: &'static [&'static str],
    read: fn(&Terminal) -> &String,
) -> impl IntoView {
    let value = chosen.value(Box::new(move |terminal| read(terminal).clone()));
    let choose = Callback::new(move |word| chosen.set(key, word));
    view! {
        <label>
            <span>{capital(key)}</span>
            <Select label=capital(key) options=plain_options(words) chosen=value choose />
        </label>
    }
}

#[component]
fn Text(
    #[prop(into)] label: String,
    value: Signal<String>,
    change: Callback<String>,
) -> impl IntoView {
    // A field that is taken away in the middle of typing still reports a change.
    let changed = move |event| _ = change.try_run(event_target_value(&event));
    view! { <input aria-label=label spellcheck="false" prop:value=value on:change=changed /> }
}

#[component]
pub(super) fn EdgeFields(chosen: Chosen) -> impl IntoView {
    view! {
        <div class="fields">
            <Word chosen key="tail" words=HEADS read=|it| &it.tail />
            <Word chosen key="head" words=HEADS read=|it| &it.head />
            <Word chosen key="line" words=LINES read=|it| &it.line />
            <Word chosen key="route" words=&["straight", "curved", "orthogonal"] read=|it| &it.route />
        </div>
    }
}

#[component]
pub(super) fn NodeFields(chosen: Chosen) -> impl IntoView {
    let outlines =
        chosen.value(Box::new(|it| if it.double { "double" } else { "single" }.to_owned()));
    let choose = Callback::new(move |word: String| {
        chosen.set("double", if word == "double" { "" } else { "off" }.to_owned());
    });
    let mark = chosen.value(Box::new(|it| it.mark.clone()));
    let change = Callback::new(move |mark: String| chosen.set("mark", quoted(&mark)));
    view! {
        <div class="fields">
            <Word chosen key="fill" words=&["paper", "solid", "none"] read=|it| &it.fill />
            <Word chosen key="line" words=LINES read=|it| &it.line />
            <Word chosen key="label" words=&["centre", "top", "bottom", "below"] read=|it| &it.label />
            <label>
                <span>"Outline"</span>
                <Select label="Outlines" options=plain_options(&["single", "double"]) chosen=outlines choose />
            </label>
            <label><span>"Mark"</span> <Text label="Mark" value=mark change /></label>
        </div>
    }
}

#[component]
pub(super) fn Ports(chosen: Chosen) -> impl IntoView {
    let count = Memo::new(move |_| chosen.look.read().terminal.ports.len());
    let change_count = move |adding| {
        let terminal = chosen.look.get_untracked().terminal.name;
        chosen.write.run(Change::Ports { terminal, adding });
    };
    let port = Callback::new(move |index| view! { <Port chosen index /> }.into_any());
    let remove =
        move || view! { <Button text="Remove the last" action=move || change_count(false) /> };
    view! {
        <section class="ports" hidden=move || chosen.look.read().terminal.role == "frame">
            <h2>"Ports"</h2>
            <ul hidden=move || count.get() == 0>
                <Keyed keys=Signal::derive(move || numbered(count.get())) item=port />
            </ul>
            <p>
                <Button text="Add a port" action=move || change_count(true) />
                {move || (count.get() != 0).then(remove)}
            </p>
        </section>
    }
}

#[component]
fn Port(chosen: Chosen, index: usize) -> impl IntoView {
    let value = |read: fn(&TerminalPort) -> String| {
        chosen.value(Box::new(move |it| it.ports.get(index).map(read).unwrap_or_default()))
    };
    let rename = Callback::new(move |name: String| match name.is_empty() {
        true => chosen.refused.notify(),
        false => chosen.change_port(index, |port| port.name = name),
    });
    let flows = Signal::stored(FLOWS.map(|(word, text)| (word.to_owned(), text.to_owned())).into());
    let direct = Callback::new(move |flow| chosen.change_port(index, |port| port.flow = flow));
    let point =
        value(|port| port.place.map_or("At a point".to_owned(), |[x, y]| format!("At {x}, {y}")));
    let places = Signal::derive(move || {
        vec![("outline".to_owned(), "Whole outline".to_owned()), ("point".to_owned(), point.get())]
    });
    let place = value(|port| if port.place.is_some() { "point" } else { "outline" }.to_owned());
    let put = Callback::new(move |place: String| {
        chosen.change_port(index, |port| {
            port.place = (place == "point").then_some([0.5, f64::from(port.flow == "out")]);
        });
    });
    let label = |part: &str| format!("{part} of port {}", index + 1);
    view! {
        <li>
            <Text label=label("Name") value=value(|port| port.name.clone()) change=rename />
            <Select label=label("Direction") options=flows chosen=value(|port| port.flow.clone()) choose=direct />
            <Select label=label("Place") options=places chosen=place choose=put />
        </li>
    }
}
