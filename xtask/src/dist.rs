//! The release archive: the binary with its manual, man pages and shell completions.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use tar::{Archive, Builder, HeaderMode};

use crate::simrun::Simrun;
use crate::workspace;

const FILES: [&str; 3] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"];
const FOLDERS: [&str; 2] = ["docs", "decks"];
/// Each shell, and the name under which it looks for the script.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "simrun.bash"),
    ("elvish", "simrun.elv"),
    ("fish", "simrun.fish"),
    ("powershell", "_simrun.ps1"),
    ("zsh", "_simrun"),
];

pub fn run(simrun: &Simrun, folder: &Path) -> Result<()> {
    let name = format!("simrun-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let binary = format!("simrun{EXE_SUFFIX}");
    let generated = tempfile::tempdir()?;
    generate(simrun, generated.path())?;

    fs::create_dir_all(folder)?;
    let file = folder.join(format!("{name}.tar.gz"));
    let mut archive = Builder::new(GzEncoder::new(File::create(&file)?, Compression::default()));
    archive.mode(HeaderMode::Deterministic);
    let top = Path::new(&name);
    archive.append_dir_all(top, generated.path())?;
    archive.append_path_with_name(simrun.binary(), top.join(&binary))?;
    for file in FILES {
        archive.append_path_with_name(workspace().join(file), top.join(file))?;
    }
    for folder in FOLDERS {
        archive.append_dir_all(top.join(folder), workspace().join(folder))?;
    }
    archive.into_inner()?.finish()?;

    let elsewhere = tempfile::tempdir()?;
    Archive::new(GzDecoder::new(File::open(&file)?)).unpack(elsewhere.path())?;
    try_each_machine(&Simrun::locate(Some(
        elsewhere.path().join(top).join(binary),
    ))?)?;
    println!("{}", fs::canonicalize(file)?.display());
    Ok(())
}

fn generate(simrun: &Simrun, folder: &Path) -> Result<()> {
    simrun.printed(&["man".into(), "--out".into(), folder.join("man/man1").into()])?;
    let scripts = folder.join("completions");
    fs::create_dir(&scripts)?;
    for (shell, name) in COMPLETIONS {
        fs::write(
            scripts.join(name),
            simrun.printed(&["completions".into(), shell.into()])?,
        )?;
    }
    Ok(())
}

fn try_each_machine(simrun: &Simrun) -> Result<()> {
    for example in [
        "b5500/primes",
        "ibm7090/hello",
        "ibm7030/hello",
        "b500/first",
        "ge635/hello",
    ] {
        let report = simrun.run_with(&["--example".into(), example.into()]);
        report.with_context(|| format!("the archive's binary does not run {example}"))?;
    }
    Ok(())
}
