//! What a telnet client sends, as a teletype's keys (RFC 854). No option is ever agreed to, so the
//! client echoes and edits each line itself.

use simrun_peripherals::Keying;

use crate::stations::message;

const COMMAND: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const SUBNEGOTIATION: u8 = 250;
const INTERRUPT: u8 = 244;
const BREAK: u8 = 243;
const SUBNEGOTIATION_END: u8 = 240;
const CONTROL_C: u8 = 3;
const BACKSPACE: u8 = 8;
const DELETE: u8 = 127;
/// Bytes of a line beyond this are dropped.
const LONGEST_LINE: usize = 1024;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Text,
    AfterReturn,
    Command,
    Option(u8),
    Subnegotiation,
}

#[derive(Default)]
pub struct Decoder {
    state: State,
    line: Vec<u8>,
    /// Refusals that are owed to the client.
    pub replies: Vec<u8>,
}

impl Decoder {
    pub fn accept(&mut self, byte: u8) -> Option<Keying> {
        match (std::mem::take(&mut self.state), byte) {
            (State::Subnegotiation, SUBNEGOTIATION_END) => {}
            (State::Subnegotiation, _) | (State::Command, SUBNEGOTIATION) => {
                self.state = State::Subnegotiation;
            }
            (State::Option(DO), _) => self.replies.extend([COMMAND, WONT, byte]),
            (State::Option(WILL), _) => self.replies.extend([COMMAND, DONT, byte]),
            (State::Command, WILL..=DONT) => self.state = State::Option(byte),
            (State::Command, BREAK | INTERRUPT) => return Some(Keying::Break),
            (State::Option(_) | State::Command, _) | (State::AfterReturn, b'\n' | 0) => {}
            (_, COMMAND) => self.state = State::Command,
            (_, CONTROL_C) => return Some(Keying::Break),
            (_, BACKSPACE | DELETE) => _ = self.line.pop(),
            (_, b'\r') => {
                self.state = State::AfterReturn;
                return Some(self.end_line());
            }
            (_, b'\n') => return Some(self.end_line()),
            _ if self.line.len() < LONGEST_LINE => self.line.push(byte),
            _ => {}
        }
        None
    }

    fn end_line(&mut self) -> Keying {
        message(&String::from_utf8_lossy(&std::mem::take(&mut self.line)))
    }
}

#[test]
fn options_are_refused_and_lines_are_edited() {
    let sent = b"\xff\xfd\x01ab\x08c\r\n\xff\xfa\x18x\r\xff\xf0\xff\xf3\xff\xfb\x1fd_\n";
    let mut decoder = Decoder::default();
    let keyed: Vec<_> = sent.iter().filter_map(|&b| decoder.accept(b)).collect();
    let line = |text: &str| Keying::Message(text.into());
    assert_eq!(keyed, [line("AC"), Keying::Break, line("D")]);
    assert_eq!(decoder.replies, b"\xff\xfc\x01\xff\xfe\x1f");
}
