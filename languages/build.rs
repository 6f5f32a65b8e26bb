//! Lists the language files and examples, so that shipping one more needs no Rust.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    println!("cargo::rerun-if-changed=.");

    let mut languages = String::new();
    for (folder, prefix) in [("", ""), ("papers", "papers/")] {
        for path in sorted_files(&root.join(folder), &[".mg", ".xpg"])? {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let text = with_shared_text(&root, &fs::read_to_string(&path)?)?;
            push_entry(&mut languages, &format!("{prefix}{stem}"), &text);
        }
    }
    let mut shared = String::new();
    for path in sorted_files(&root.join("shared"), &[".mg"])? {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        push_entry(&mut shared, &format!("shared/{stem}"), &fs::read_to_string(&path)?);
    }
    let mut examples = String::new();
    for path in sorted_files(&root.join("examples"), &[".diagram.json"])? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        push_entry(
            &mut examples,
            name.trim_end_matches(".diagram.json"),
            &fs::read_to_string(&path)?,
        );
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("languages.rs"), format!("&[{languages}]"))?;
    fs::write(out.join("shared.rs"), format!("&[{shared}]"))?;
    fs::write(out.join("examples.rs"), format!("&[{examples}]"))
}

fn sorted_files(folder: &Path, endings: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    if folder.is_dir() {
        for entry in fs::read_dir(folder)? {
            paths.push(entry?.path());
        }
    }
    paths.retain(|path| endings.iter().any(|end| path.to_string_lossy().ends_with(end)));
    paths.sort();
    Ok(paths)
}

/// Writes out what a language includes, since programs load shipped text with no library.
fn with_shared_text(root: &Path, text: &str) -> io::Result<String> {
    let mut whole = text.to_owned();
    for line in text.lines().map(str::trim) {
        let name = line.strip_prefix("includes \"").and_then(|it| it.strip_suffix("\";"));
        let Some(name) = name else { continue };
        let shared = fs::read_to_string(root.join(format!("{name}.mg")))?;
        // Targets are listed in the order of the text, and the included ones come first.
        let at = whole.find("\ntranslation ").unwrap_or(whole.len());
        whole.insert_str(at, &format!("\n{shared}"));
        whole = whole.replacen(line, &format!("// The text of {name} is written out below."), 1);
    }
    Ok(whole)
}

fn push_entry(list: &mut String, name: &str, text: &str) {
    let _ = write!(list, "File {{ name: {name:?}, text: {text:?} }},");
}
