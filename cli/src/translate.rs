//! `diagrammar translate`.

use clap::Args;
use diagrammar_catalog::NamedLanguage;
use diagrammar_core::Error;
use diagrammar_translate::{Untranslated, targets, translate_among};

use crate::input::{self, Input, in_file};
use crate::output::{self, Status};

#[derive(Args)]
pub(crate) struct Translate {
    #[command(flatten)]
    input: Input,
    /// python, java, pascal, nassi-shneiderman, or any target that the language defines.
    /// Without it, the targets are listed
    #[arg(long, value_name = "TARGET")]
    to: Option<String>,
    /// The file of a language of your own that the target is a diagram in
    #[arg(long, value_name = "L", requires = "to")]
    into: Vec<String>,
}

impl Translate {
    pub(crate) fn run(&self) -> Result<Status, Error> {
        let file = &self.input.file;
        let diagram = self.input.open(false)?.diagram;
        let Some(target) = &self.to else {
            let targets = targets(&NamedLanguage::of(&diagram)?);
            if targets.is_empty() {
                output::remark(&format!(
                    "The language {} has no translations.",
                    diagram.language()
                ));
            }
            let lines =
                targets.iter().map(|it| output::line(&format!("{}\t{}", it.name, it.title)));
            return output::print(&lines.collect::<String>()).map(|()| Status::Yes);
        };
        let others = self.into.iter().map(|path| input::language(path));
        let remark = |severity: &str, message: &str| {
            output::remark(&output::line(&format!("{}: {severity}: {message}", file.display())));
        };
        match translate_among(&diagram, target, &others.collect::<Result<Vec<_>, _>>()?) {
            Ok(translation) => {
                translation.warnings.iter().for_each(|it| remark("warning", &it.message));
                output::print(&translation.text).map(|()| Status::Yes)
            }
            Err(Untranslated::Rejected(errors)) => {
                errors.iter().for_each(|it| remark("error", &it.message));
                output::remark("Only an accepted diagram can be translated.");
                Ok(Status::No)
            }
            Err(refusal) => {
                let hint = hint(&NamedLanguage::of(&diagram)?, target);
                Err(in_file(file, &Error::new(format!("{refusal}{hint}"))))
            }
        }
    }
}

/// If a language lacks a target, which shipped ones have it. A file from another program may well
/// have been read in a looser language than the one that it fits.
fn hint(own: &NamedLanguage, target: &str) -> String {
    let has = |language: &NamedLanguage| targets(language).iter().any(|it| it.name == target);
    let shipped = diagrammar_languages::LANGUAGES.iter().map(|file| file.name);
    let names: Vec<&str> =
        shipped.filter(|name| NamedLanguage::shipped(name).is_ok_and(|it| has(&it))).collect();
    if has(own) || names.is_empty() {
        return String::new();
    }
    format!(" With --language, it can be read as one that has {target}: {}.", names.join(", "))
}
