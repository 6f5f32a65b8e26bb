//! Finds the files to check.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use diagrammar_core::Error;
use diagrammar_formats::internal::Ending;
use ignore::WalkBuilder;

use super::settings::resolved;
use crate::input;

pub(super) struct File {
    pub(super) path: PathBuf,
    /// The folder that it was found in, unless it was named.
    folder: Option<PathBuf>,
    /// Why it could not be walked.
    pub(super) fault: Option<Error>,
}

impl File {
    pub(super) fn is_found(&self) -> bool {
        self.folder.is_some()
    }

    pub(super) fn ending(&self) -> Ending {
        Ending::of(&self.path.file_name().unwrap_or_default().to_string_lossy())
    }

    /// Its path with `/`, from the working folder if it is in there, or else from the one walked.
    pub(super) fn relative(&self) -> String {
        let whole = resolved(&self.path);
        let under = |base: &Path| whole.strip_prefix(base.canonicalize().ok()?).ok();
        let path = under(Path::new(".")).or_else(|| under(self.folder.as_ref()?));
        path.unwrap_or(&self.path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }
}

pub(super) fn is_folder(path: &Path) -> bool {
    !input::is_standard_input(path) && path.is_dir()
}

/// The files in the order given, and those in a folder in the order of their names.
pub(super) fn files(paths: &[PathBuf]) -> Vec<File> {
    let (mut files, mut found) = (Vec::new(), HashSet::new());
    for path in paths {
        if is_folder(path) {
            files.extend(walk(path).filter(|file| found.insert(resolved(&file.path))));
        } else {
            files.push(File { path: path.clone(), folder: None, fault: None });
        }
    }
    files
}

/// Links are not followed. The user's own ignore files are not read, so that all machines agree.
fn walk(folder: &Path) -> impl Iterator<Item = File> {
    // In a repository its rules hold from its root down. Elsewhere, only those in the folder do.
    let in_repository = folder
        .canonicalize()
        .is_ok_and(|whole| whole.ancestors().any(|above| above.join(".git").exists()));
    let walk = WalkBuilder::new(folder)
        .standard_filters(false)
        .git_ignore(true)
        .git_exclude(true)
        .parents(in_repository)
        .require_git(in_repository)
        .filter_entry(|entry| entry.file_name() != ".git")
        .sort_by_file_name(Ord::cmp)
        .build();
    let file = |path: &Path, fault| {
        let path = path.components().filter(|part| *part != Component::CurDir).collect();
        File { path, folder: Some(folder.to_owned()), fault }
    };
    walk.filter_map(move |entry| match entry {
        Ok(entry) => Some(file(entry.path(), None)).filter(|file| {
            entry.file_type().is_some_and(|it| it.is_file()) && file.ending() != Ending::Other
        }),
        // Git passes over a pattern that it cannot read, and so do we.
        Err(error) => {
            let cause = error.io_error()?.kind();
            let path =
                if let ignore::Error::WithPath { path, .. } = &error { path } else { folder };
            Some(file(path, Some(Error::new(format!("The folder could not be read: {cause}.")))))
        }
    })
}
