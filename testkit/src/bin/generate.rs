//! Prints a valid diagram, for the browser's benchmark: `generate LANGUAGE FORM SYMBOLS`.

use std::process::ExitCode;

use diagrammar_testkit::{Form, Oracle};

fn generate(arguments: &[String]) -> Option<String> {
    let [language, form, symbols] = arguments else { return None };
    let form =
        Form::ALL.into_iter().find(|known| format!("{known:?}").eq_ignore_ascii_case(form))?;
    Some(Oracle::of(language)?.generate(form, symbols.parse().ok()?, 1).to_json())
}

fn main() -> ExitCode {
    let Some(text) = generate(&Vec::from_iter(std::env::args().skip(1))) else {
        eprintln!("Usage: generate LANGUAGE random|chain|star|dense|nest SYMBOLS");
        return ExitCode::FAILURE;
    };
    print!("{text}");
    ExitCode::SUCCESS
}
