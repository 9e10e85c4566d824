//! Remote stations from the command line: a telnet client, and what is refused.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};
use std::time::Duration;

const DOUBLER: &str = r#"?COMPILE DOUBLE/IT ALGOL GO
?DATA CARD
$ CARD
BEGIN FILE TTY REMOTE (2, 9); INTEGER N; LABEL GONE;
WHILE TRUE DO BEGIN
  WRITE(TTY, <"NUMBER">); READ(TTY, /, N)[:GONE];
  WRITE(TTY, <"TWICE", I4>, 2 TIMES N) END;
GONE: END.
?END
"#;

fn simrun(folder: &tempfile::TempDir, job_file: &str) -> Command {
    fs::write(folder.path().join("a.cards"), DOUBLER).unwrap();
    let job_file = format!("decks = 'a.cards'\n{job_file}");
    fs::write(folder.path().join("job.toml"), job_file).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_simrun"));
    command.current_dir(folder).args(["job.toml", "--json"]);
    command
}

fn next_line(from: &mut impl BufRead) -> String {
    let mut line = String::new();
    from.read_line(&mut line).unwrap();
    line
}

#[test]
fn a_telnet_client_drives_a_station_on_loopback() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = simrun(&folder, "");
    command.args(["--telnet", "1/0=0"]);
    let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut console = BufReader::new(child.stderr.take().unwrap());
    let note = next_line(&mut console);
    let (_, port) = note.trim().split_once("telnet 127.0.0.1 ").unwrap();

    let mut client = TcpStream::connect(("127.0.0.1", port.parse().unwrap())).unwrap();
    client
        .set_read_timeout(Some(Duration::from_secs(60)))
        .unwrap();
    let mut paper = BufReader::new(client.try_clone().unwrap());
    assert_eq!(next_line(&mut paper), "NUMBER\r\n");
    client.write_all(b"21,\r\n").unwrap();
    assert_eq!(next_line(&mut paper), "TWICE  42\r\n");
    assert_eq!(next_line(&mut paper), "NUMBER\r\n");
    drop((client, paper));

    console.read_to_end(&mut Vec::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let typed = "NUMBER\n21,←\nTWICE  42\nNUMBER\n";
    assert_eq!(report["stations"][0]["paper"], typed);
}

#[test]
fn what_cannot_be_done_is_explained() {
    let station = |keys: &str| format!("[[station]]\naddress = '1/0'\n{keys}\n");
    for (job_file, code, message) in [
        (String::new(), 1, "the run has none"),
        (station("").replace("1/0", "0/16"), 2, "from 1 to 15"),
        (
            station("").repeat(2),
            2,
            "two stations have the address 1/0",
        ),
        (station("script = [{ on = 'X' }]"), 2, "`type` or `press`"),
        (station("script = [{ press = 'any' }]"), 2, "`hang-up`"),
        (station("script = [{ at = -1, type = '' }]"), 2, "from 0 up"),
        (
            station("script = [{ on = 'NEVER', type = '' }]"),
            4,
            "waits for \"NEVER\"",
        ),
        (
            format!("boot = 'DKA'\n{}", station("")),
            2,
            "no line for station 1/0",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let output = simrun(&folder, &job_file).output().unwrap();
        let console = String::from_utf8(output.stderr).unwrap();
        assert!(console.contains(message), "{job_file}: {console}");
        assert_eq!(output.status.code(), Some(code), "{job_file}");
    }
}
