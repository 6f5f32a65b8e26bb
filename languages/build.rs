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
            push_entry(&mut languages, &format!("{prefix}{stem}"), &path);
        }
    }
    let mut shared = String::new();
    for path in sorted_files(&root.join("shared"), &[".mg"])? {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        push_entry(&mut shared, &format!("shared/{stem}"), &path);
    }
    let mut examples = String::new();
    for path in sorted_files(&root.join("examples"), &[".diagram.json"])? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        push_entry(&mut examples, name.trim_end_matches(".diagram.json"), &path);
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

fn push_entry(list: &mut String, name: &str, path: &Path) {
    let _ = write!(list, "File {{ name: {name:?}, text: include_str!({path:?}) }},");
}
