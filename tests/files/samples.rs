//! What a released simrun wrote still opens, and `simrun disk` sees what the systems see.

use std::fs;

use simrun_peripherals::Disk;
use simrun_peripherals::formats::disk;

use crate::support::Folder;

/// Each machine that keeps a disk, with what its `-read` deck prints from the sample.
const DISKS: [(&str, &str); 4] = [
    ("b5500", "KEPT ON DISK 4"),
    ("ibm7030", "KEPT ON DISK"),
    ("b500", "KEPT ON DISK"),
    ("ge635", "FROM A PERMANENT FILE"),
];

pub fn with_samples() -> Folder {
    let folder = Folder::new();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/samples")).unwrap()
    {
        let entry = entry.unwrap();
        folder.write(
            entry.file_name().to_str().unwrap(),
            fs::read(entry.path()).unwrap(),
        );
    }
    folder
}

#[test]
fn each_system_reads_the_disk_of_the_first_release() {
    let folder = with_samples();
    for (machine, line) in DISKS {
        let run = folder.run(&format!("{machine}-read.cards --disk {machine}.disk"));
        run.ends(0, "").prints(line);
    }
}

#[test]
fn the_tapes_of_the_first_release_are_read() {
    let folder = with_samples();
    for tape in ["b5500.tap", "b5500.bcd"] {
        folder
            .run(&format!("tape extract {tape} out -m b5500 --text"))
            .ends(0, "");
        assert_eq!(folder.read("out/file002.txt"), "KEPT ON TAPE\n");
    }
}

#[test]
fn the_files_on_each_disk_are_listed_and_extracted() {
    let folder = with_samples();
    for (machine, name, kind) in [
        ("b5500", "KEEP/READER", "binary"),
        ("b5500", "KEEP/WORDS", "text"),
        ("ibm7030", "PROSA/MTPRIMES", "binary"),
        ("ibm7030", "ARC/0", "binary"),
        ("b500", "FIRST", "binary"),
        ("ge635", "SMITH/GREET", "text"),
    ] {
        let list = folder
            .run(&format!("disk list {machine}.disk -m {machine}"))
            .stdout;
        let is_its_line = |line: &str| line.split_whitespace().take(2).eq([name, kind]);
        assert!(list.lines().any(is_its_line), "{list}");
        folder
            .run(&format!("disk extract {machine}.disk out {name}"))
            .ends(0, "");
    }
    let words = String::from_iter((1..=4).map(|number| format!("KEPT ON DISK {number}\n")));
    assert_eq!(folder.read("out/KEEP-WORDS.txt"), words);
    assert!(
        folder
            .read("out/SMITH-GREET.txt")
            .starts_with("$      OPTION  NOMAP\n")
    );
    let primes = [2_u64, 3, 5].map(u64::to_be_bytes).concat();
    assert_eq!(
        fs::read(folder.path("out/PROSA-MTPRIMES.bin")).unwrap(),
        primes
    );
}

#[test]
fn a_disk_built_from_extracted_files_serves_as_the_sample_does() {
    let folder = with_samples();
    let additions = [
        "KEEP/READER=out/KEEP-READER.bin KEEP/WORDS=out/KEEP-WORDS.txt",
        "ARC/0=out/ARC-0.bin",
        "FIRST=out/FIRST.bin",
        "SMITH$SESAME/GREET=out/SMITH-GREET.txt",
    ];
    for ((machine, line), files) in DISKS.into_iter().zip(additions) {
        folder
            .run(&format!("disk extract {machine}.disk out"))
            .ends(0, "");
        folder
            .run(&format!("disk build new-{machine} -m {machine}"))
            .ends(0, "");
        let adding = format!("disk add new-{machine} {files}");
        folder.run(&adding).ends(0, "");
        folder.run(&adding).ends(2, "the disk already has");
        let run = folder.run(&format!("{machine}-read.cards --disk new-{machine}"));
        run.ends(0, "").prints(line);
    }
}

#[test]
fn cards_put_on_a_disk_come_back() {
    let folder = Folder::new();
    let cards = String::from_iter((0..400).map(|number| format!("CARD NUMBER {number}\n")));
    folder.write("data.txt", &cards);
    for (machine, name) in [
        ("b5500", "MY/DATA"),
        ("ibm7030", "ARC/9"),
        ("b500", "SEGMENT/0030000"),
        ("ge635", "MY/DATA"),
    ] {
        folder
            .run(&format!(
                "disk build {machine} -m {machine} {name}=data.txt"
            ))
            .ends(0, "");
        assert_eq!(
            folder
                .run(&format!("disk extract {machine} - {name}"))
                .stdout,
            cards
        );
    }
    folder
        .run("disk add b5500 LONGER/THANSEVEN=data.txt")
        .ends(2, "up to seven");
    folder
        .run("disk add b500 SEGMENT/7500=data.txt")
        .ends(2, "MCP II or its library");
    folder
        .run("disk extract ge635 out NO/SUCH")
        .ends(2, "has no file NO/SUCH");
    folder
        .run("disk build dcos -m 7090")
        .ends(2, "purges every job");
}

#[test]
fn a_disk_of_no_sectors_is_refused() {
    let folder = with_samples();
    for (machine, _) in DISKS {
        folder.write("none", disk::write(&Disk::new(240, 0), machine));
        folder.run("disk list none").ends(2, "disk");
        folder
            .run(&format!("{machine}-read.cards --disk none"))
            .ends(2, "disk");
    }
}
