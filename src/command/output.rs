//! Standard output. A reader that stops early, as `head` does, is no error.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::Error;
use crate::table::table;

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    write(|out| out.write_all(text.as_ref()))
}

/// Makes no more lines than are read.
pub fn print_lines(lines: impl IntoIterator<Item = String>) -> Result<(), Error> {
    write(|out| {
        lines
            .into_iter()
            .try_for_each(|line| writeln!(out, "{line}"))
    })
}

pub fn print_table(rows: impl IntoIterator<Item = [String; 2]>) -> Result<(), Error> {
    print(table(rows) + "\n")
}

fn write(writing: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match writing(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::io("write", Path::new("standard output"), &error))
        }
        _ => Ok(()),
    }
}
