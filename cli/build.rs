//! Puts the editor inside the binary. Its files come from the first of these:
//!
//! 1. The folder that `DIAGRAMMAR_SITE` names.
//! 2. `site/`, which `scripts/package` adds to a package.
//! 3. In a release build, `scripts/build-for-install`.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

const WITHOUT_EDITOR: &str =
    "To install the command line alone, add --no-default-features to `cargo install`.";

enum Absence {
    /// This build is not meant to have the editor.
    Unwanted(&'static str),
    /// It is, and the text says what stood in the way.
    Failed(String),
}

fn main() -> io::Result<ExitCode> {
    println!("cargo::rerun-if-env-changed=DIAGRAMMAR_SITE");
    let [package, out] = ["CARGO_MANIFEST_DIR", "OUT_DIR"]
        .map(|name| PathBuf::from(env::var_os(name).unwrap_or_default()));
    let site = match find_site(&package, &out) {
        Ok(folder) => format!("Ok(&[{}])", entries(&folder)?),
        Err(Absence::Unwanted(cause)) => format!("Err({cause:?})"),
        // Cargo hides the warnings of what it has fetched, so there only a failure can be seen.
        Err(Absence::Failed(cause)) if is_fetched(&package) => {
            for line in format!("The editor could not be built.\n{cause}\n{WITHOUT_EDITOR}").lines()
            {
                println!("cargo::error={line}");
            }
            return Ok(ExitCode::SUCCESS);
        }
        Err(Absence::Failed(cause)) => {
            for line in format!("Building all but `diagrammar serve`.\n{cause}").lines() {
                println!("cargo::warning={line}");
            }
            run_again(&out);
            format!("Err({cause:?})")
        }
    };
    fs::write(out.join("site.rs"), site)?;
    Ok(ExitCode::SUCCESS)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Has the next build run this script whatever has changed, by naming a file that is not there.
fn run_again(out: &Path) {
    watch(&out.join("again"));
}

/// Cargo leaves this file in what it unpacks or checks out.
fn is_fetched(package: &Path) -> bool {
    package.ancestors().take(2).any(|folder| folder.join(".cargo-ok").exists())
}

fn find_site(package: &Path, out: &Path) -> Result<PathBuf, Absence> {
    if env::var_os("CARGO_FEATURE_EDITOR").is_none() {
        return Err(Absence::Unwanted("It was built with --no-default-features."));
    }
    let root = package.parent().unwrap_or(package);
    let named = env::var_os("DIAGRAMMAR_SITE").map(|folder| root.join(folder));
    if let Some(folder) = named.or(Some(package.join("site")).filter(|folder| folder.exists())) {
        watch(&folder);
        if !folder.join("index.html").is_file() {
            return Err(Absence::Failed(format!("{} holds no built editor.", folder.display())));
        }
        return Ok(folder);
    }
    if env::var("PROFILE").as_deref() != Ok("release") {
        return Err(Absence::Unwanted(
            "It is a debug build. Build it with --release, or set DIAGRAMMAR_SITE to a built site.",
        ));
    }
    build_site(root, out).map_err(Absence::Failed)
}

fn build_site(root: &Path, out: &Path) -> Result<PathBuf, String> {
    let script = root.join("scripts/build-for-install");
    if !script.is_file() {
        return Err("This package lacks the built editor. scripts/package makes one that has it."
            .to_owned());
    }
    let sources = "app bindgen catalog core formats labels languages layout run scene scripts \
                   switch translate www Cargo.lock Cargo.toml package-lock.json";
    sources.split(' ').for_each(|source| watch(&Path::new("..").join(source)));
    // Cargo sees no change in its own checkouts, even from one commit to another.
    if is_fetched(root) {
        run_again(out);
    }

    let mut command = Command::new("bash");
    // These describe the build for this machine, and would mislead the one for WebAssembly.
    let ours = ["CARGO_CFG_", "CARGO_FEATURE_", "CARGO_ENCODED_", "RUSTC", "RUSTDOC", "RUSTFLAGS"];
    for (name, _) in env::vars_os() {
        if ours.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    let ran = command.arg(script).arg(out).output().map_err(|error| {
        format!("Missing: bash ({error}). On Windows, run the install from Git Bash.")
    })?;
    if ran.status.success() {
        return Ok(out.join("site"));
    }
    let log = String::from_utf8_lossy(&ran.stderr);
    let lines: Vec<&str> = log.lines().collect();
    Err(lines[lines.len().saturating_sub(25)..].join("\n"))
}

/// Each file's path within the site and its bytes, as Rust.
fn entries(site: &Path) -> io::Result<String> {
    let (mut pending, mut files) = (vec![(String::new(), site.to_owned())], Vec::new());
    while let Some((prefix, folder)) = pending.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = format!("{prefix}/{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() { &mut pending } else { &mut files }
                .push((name, entry.path()));
        }
    }
    files.sort();
    let mut list = String::new();
    for (name, path) in files {
        let _ = write!(list, "({name:?}, include_bytes!({path:?})),");
    }
    Ok(list)
}
