//! `diagrammar.toml`: languages by path, paths to leave out, and levels by code.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use diagrammar_catalog::NamedLanguage;
use diagrammar_core::{Error, Severity, limits};
use diagrammar_formats::decode;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;
use toml::Spanned;

use super::codes;
use crate::input;

const NAME: &str = "diagrammar.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    exclude: Vec<Spanned<String>>,
    languages: BTreeMap<String, Spanned<String>>,
    levels: BTreeMap<String, Spanned<Level>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Level {
    Off,
    Info,
    Warning,
    Error,
}

impl Level {
    pub(super) fn severity(self) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::Info => Some(Severity::Info),
            Self::Warning => Some(Severity::Warning),
            Self::Error => Some(Severity::Error),
        }
    }
}

#[derive(Default)]
pub(crate) struct Settings {
    /// The file, as it is shown.
    path: PathBuf,
    /// What patterns are relative to. The first that holds a file counts.
    bases: Vec<PathBuf>,
    exclude: Option<Gitignore>,
    /// In the order of the file.
    languages: Vec<(Gitignore, NamedLanguage)>,
    /// Each with its line.
    levels: BTreeMap<String, (Level, usize)>,
}

impl Settings {
    fn load(path: &Path) -> Result<Self, Error> {
        let attempt = || Self::parse(path, &decode(&input::read(path, limits::FILE_BYTES)?)?);
        attempt().map_err(|error| input::in_file(path, &error))
    }

    fn parse(path: &Path, text: &str) -> Result<Self, Error> {
        let ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line = |offset: usize| 1 + ends.partition_point(|&end| end < offset);
        let at = |offset: usize, cause: &dyn ToString| {
            let cause = cause.to_string();
            Error::new(format!("Line {}: {}.", line(offset), cause.trim_end_matches(['.', '\n'])))
        };
        let Written { exclude, languages, levels } = toml::from_str(text)
            .map_err(|error| at(error.span().map_or(0, |span| span.start), &error.message()))?;
        let matcher = |patterns: &[(&str, usize)]| {
            let mut builder = GitignoreBuilder::new(".");
            builder.allow_unclosed_class(false);
            for &(pattern, offset) in patterns {
                let pattern = if pattern.starts_with("./") { &pattern[1..] } else { pattern };
                builder.add_line(None, pattern).map_err(|error| at(offset, &error))?;
            }
            builder.build().map_err(|error| at(patterns.first().map_or(0, |it| it.1), &error))
        };

        let folder = path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
        let mut written = Vec::from_iter(&languages);
        written.sort_by_key(|(_, name)| name.span().start);
        let languages = written.into_iter().map(|(pattern, name)| {
            let (offset, name) = (name.span().start, name.get_ref());
            let is_path = Path::new(name).extension().is_some();
            let language = match is_path {
                true => input::language(&folder.join(name).to_string_lossy()),
                false => NamedLanguage::shipped(name),
            };
            Ok((matcher(&[(pattern, offset)])?, language.map_err(|error| at(offset, &error))?))
        });
        let exclude = Vec::from_iter(exclude.iter().map(|it| (&**it.get_ref(), it.span().start)));
        let with_line = |(code, level): (String, Spanned<Level>)| {
            (code, (*level.get_ref(), line(level.span().start)))
        };
        Ok(Self {
            path: path.to_owned(),
            bases: [folder, Path::new(".")].into_iter().flat_map(Path::canonicalize).collect(),
            exclude: Some(matcher(&exclude)?),
            languages: languages.collect::<Result<_, Error>>()?,
            levels: levels.into_iter().map(with_line).collect(),
        })
    }

    fn matches(&self, patterns: &Gitignore, file: &Path) -> bool {
        let whole = resolved(file);
        let relative = self.bases.iter().find_map(|base| whole.strip_prefix(base).ok());
        !input::is_standard_input(file)
            && relative.is_some_and(|it| {
                patterns.matched_path_or_any_parents(it, file.is_dir()).is_ignore()
            })
    }

    pub(super) fn leaves_out(&self, file: &Path) -> bool {
        self.exclude.as_ref().is_some_and(|patterns| self.matches(patterns, file))
    }

    /// The last pattern that matches wins.
    pub(super) fn language(&self, file: &Path) -> Option<&NamedLanguage> {
        self.languages.iter().rfind(|(pattern, _)| self.matches(pattern, file)).map(|(_, it)| it)
    }

    pub(super) fn level(&self, code: &str) -> Option<Level> {
        self.levels.get(code).map(|&(level, _)| level)
    }
}

/// A file's whole path, with no link or `..` among its folders. The file need not exist.
pub(super) fn resolved(file: &Path) -> PathBuf {
    let whole = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let real = || Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?));
    real().unwrap_or(whole)
}

/// Finds each file's settings, and reads each settings file once.
#[derive(Default)]
pub(crate) struct Finder {
    given: Option<PathBuf>,
    loaded: BTreeMap<PathBuf, Arc<Settings>>,
}

impl Finder {
    /// `given` is for all files, in place of the nearest.
    pub(super) fn new(given: Option<&Path>) -> Result<Self, Error> {
        let mut finder = Self { given: given.map(Path::to_owned), ..Self::default() };
        if let Some(given) = given {
            finder.settings_for(given)?;
        }
        Ok(finder)
    }

    pub(crate) fn settings_for(&mut self, file: &Path) -> Result<Arc<Settings>, Error> {
        let nearest = || {
            let whole = resolved(file);
            let found =
                whole.ancestors().skip(1).map(|it| it.join(NAME)).find(|it| it.is_file())?;
            let here = Path::new(".").canonicalize().unwrap_or_default();
            Some(found.strip_prefix(here).unwrap_or(&found).to_owned())
        };
        let Some(path) = self.given.clone().or_else(nearest) else { return Ok(Arc::default()) };
        if !self.loaded.contains_key(&path) {
            self.loaded.insert(path.clone(), Arc::new(Settings::load(&path)?));
        }
        Ok(Arc::clone(&self.loaded[&path]))
    }

    /// A line for each level that can have no effect. `met` has the codes of the languages in use.
    pub(super) fn unknown_codes(&self, met: &BTreeSet<String>) -> String {
        let mut text = String::new();
        for Settings { path, languages, levels, .. } in self.loaded.values().map(Arc::as_ref) {
            for (code, (_, line)) in levels {
                let has_it = |named: &NamedLanguage| named.language().codes().any(|it| it == code);
                let shipped = diagrammar_languages::LANGUAGES.iter();
                let is_known = codes::meaning(code).is_some()
                    || met.contains(code)
                    || languages.iter().any(|(_, language)| has_it(language))
                    || shipped
                        .flat_map(|file| NamedLanguage::shipped(file.name))
                        .any(|it| has_it(&it));
                if !is_known {
                    let path = path.display();
                    text += &format!("{path}:{line}: warning: No problem has the code {code:?}.\n");
                }
            }
        }
        text
    }
}
