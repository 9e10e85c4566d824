//! What the lab's server refuses. `lab/test` drives its page in a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

const ENDLESS: &str = "?COMPILE A/B WITH ALGOL\n?DATA CARD\nBEGIN WHILE TRUE DO END.\n?END\n";

struct Lab {
    process: Child,
    address: String,
}

impl Lab {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_simrun"));
        command.args(["lab", "--port", "0"]).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut greeting = String::new();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        output.read_line(&mut greeting).unwrap();
        let address = greeting.split('/').nth(2).unwrap().to_owned();
        Self { process, address }
    }

    /// The status and the body.
    fn ask(&self, request: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let length = body.len();
        let head = format!(
            "{request} HTTP/1.1\r\n{headers}Content-Length: {length}\r\nConnection: close\r\n\r\n"
        );
        stream.write_all((head + body).as_bytes()).unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), body.to_owned())
    }

    fn host(&self) -> String {
        format!("Host: {}\r\n", self.address)
    }

    fn post(&self, route: &str, body: &Value) -> (u16, Value) {
        let headers = self.host() + "Content-Type: application/json\r\n";
        let (status, body) = self.ask(&format!("POST /api/{route}"), &headers, &body.to_string());
        (status, serde_json::from_str(&body).unwrap())
    }
}

impl Drop for Lab {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn only_its_own_page_on_loopback_is_answered() {
    let lab = Lab::start();
    let (name, port) = lab.address.split_once(':').unwrap();
    assert_eq!(name, "127.0.0.1");
    let status = |headers: &str| lab.ask("GET /api/catalogue", headers, "").0;
    assert_eq!(status(&lab.host()), 200);
    assert_eq!(
        status(&format!(
            "Host: localhost:{port}\r\nOrigin: http://localhost:{port}\r\n"
        )),
        200
    );
    assert_eq!(status(&format!("Host: localhost.example:{port}\r\n")), 403);
    assert_eq!(status(""), 403);
    for other in [
        "Origin: http://example.invalid",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Sec-Fetch-Site: cross-site",
    ] {
        assert_eq!(
            status(&format!("{}{other}\r\n", lab.host())),
            403,
            "{other}"
        );
    }
    let form = lab.host() + "Content-Type: text/plain\r\n";
    assert_eq!(lab.ask("POST /api/runs", &form, "{}").0, 415);
}

#[test]
fn no_request_reaches_a_host_file() {
    let lab = Lab::start();
    for path in ["/Cargo.toml", "/../Cargo.toml", "/%2e%2e/Cargo.toml"] {
        assert_eq!(
            lab.ask(&format!("GET {path}"), &lab.host(), "").0,
            404,
            "{path}"
        );
    }
    for settings in [
        "decks = 'Cargo.toml'",
        "tapes = { A = 'Cargo.toml' }",
        "write-tapes = { A = 'a.tap' }",
        "disk = 'a'",
        "out = 'a'",
    ] {
        let (status, refusal) = lab.post("runs", &json!({ "deck": ENDLESS, "settings": settings }));
        assert_eq!(status, 422, "{settings}");
        assert!(
            refusal["message"].as_str().unwrap().contains("no files"),
            "{refusal}"
        );
    }
}

#[test]
fn requests_and_runs_are_limited() {
    let lab = Lab::start();
    let (status, refusal) = lab.post("runs", &json!({ "deck": " ".repeat(2 << 20) }));
    assert_eq!(
        (
            status,
            refusal["message"].as_str().unwrap().contains("2 MB")
        ),
        (413, true)
    );
    let raised = json!({ "deck": ENDLESS, "settings": "max-pages = 501" });
    assert_eq!(lab.post("runs", &raised).0, 422);

    let lowered = json!({ "deck": ENDLESS, "settings": "max-instructions = 500000" });
    let route = format!(
        "runs/{}",
        lab.post("runs", &lowered).1["id"].as_str().unwrap()
    );
    let advance = json!({ "action": { "do": "advance" } });
    let mut states = std::iter::repeat_with(|| lab.post(&route, &advance).1);
    let last = states.find(|state| state["status"] != "running").unwrap();
    assert_eq!(last["status"], "limit");
    assert_eq!(last["inspection"]["instructions"], 500_000);

    (0..8).for_each(|_| _ = lab.post("runs", &lowered));
    assert_eq!(lab.post(&route, &advance).0, 404);
}
