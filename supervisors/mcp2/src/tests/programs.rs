//! Source programs and pieces of decks that the tests share.

pub const LOAD: &str = "≥≥≥PADRB\n≥≥≥LPAT009009U\n";

/// HEAD to END. `output` is columns 25 and 26.
pub fn source(ident: &str, output: &str, body: &str) -> String {
    format!(
        "      {ident:5}4HEAD        {output}\n{}\n|END\n",
        body.trim()
    )
}

/// An assembly that adds to the auto-load tape.
pub fn assembly(ident: &str, body: &str) -> String {
    format!("≥≥≥ASOPC1\n{}", source(ident, "3", body))
}

/// A program of type M that starts at START.
pub fn serial_body(ident: &str, body: &str) -> String {
    format!(
        "|SLC||@750\n|CST|14|≥≥≥PADD{ident:5}MN\n|RSV|46\n|CST|9|+BEG{ident}\n|SAD3||START\n|RSV|12\n{}",
        body.trim()
    )
}

pub fn serial(ident: &str, body: &str) -> String {
    assembly(ident, &serial_body(ident, body))
}

/// Types one word. The word at `830`, word 03 of block 1, ends the job, and `840` has the text.
pub fn greeter_body(ident: &str) -> String {
    serial_body(ident, "START|SPO||TEXT\n|BRU||@000\nTEXT|CST|12|GREETINGS←")
}

pub fn greeter(ident: &str) -> String {
    assembly(ident, &greeter_body(ident))
}

/// Has this many blocks of core and these units, and waits for an AXCE.
pub fn waiter(ident: &str, blocks: usize, units: &str) -> String {
    let count = 2 * blocks;
    let body = format!("|BEGN||START|{units}\n|||||{count:02}{count:04}\nSTART|ACPT||REPLY\n|STOP");
    assembly(ident, &body)
}

/// Copies one file to another. Each is a name and an I/O code.
pub fn copier(ident: &str, units: &str, from: (&str, &str), to: (&str, &str)) -> String {
    let ((input, input_code), (output, output_code)) = (from, to);
    let (length, spacing) = if output_code == "A0" {
        ("0120", "\n|||SS")
    } else {
        ("0080", "")
    };
    let body = format!(
        "|BEGN||START|{units}\n|FILE||{input}|{input_code}\n|FILE||{output}|{output_code}
{input}|RECD||IN|0080|001\n|||{input_code}\n{output}|RECD||OUT|{length}|001\n|||{output_code}
START|OPEN||{input}\n|OPEN||{output}\nNEXT|READ||{input}||DONE\n|TFR|80|IN||OUT
|WRIT||{output}{spacing}\n|BRU||NEXT\nDONE|CLOS||{input}\n|CLOS||{output}\n|STOP"
    );
    assembly(ident, &body)
}

pub fn card_to_tape() -> String {
    copier("OP3T1", "1     1", ("C1", "#0"), ("T1", "D2"))
}

pub fn tape_to_print() -> String {
    copier("OP3T2", "    1 1", ("T", "D1"), ("P", "A0"))
}
