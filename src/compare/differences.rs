//! Several machines' outputs as one: a line that all print stands once, and the others stand
//! under each other with their differing columns marked.

use similar::{Algorithm, DiffOp, capture_diff_slices};

const MARGIN: usize = 8;
/// Beyond this many lines, outputs of different lengths are still compared line by line.
const MOST_LINES_TO_ALIGN: usize = 10_000;

/// A machine's name, and what it printed.
pub type Output = (&'static str, Vec<String>);

pub fn show(outputs: &[Output]) -> String {
    if outputs.is_empty() {
        return String::new();
    }
    let (mut text, mut differing) = (String::new(), 0);
    let rows = rows(outputs);
    for row in &rows {
        if let Some(line) = row[0].filter(|_| row.iter().all(|line| *line == row[0])) {
            text += &labelled("", '|', line);
            continue;
        }
        differing += 1;
        for ((name, _), line) in outputs.iter().zip(row) {
            text += &line.map_or_else(String::new, |line| labelled(name, '!', line));
        }
        let marks = marks(row);
        if marks.contains('^') {
            text += &labelled("", ' ', &marks);
        }
    }
    let verdict = match (outputs, differing) {
        ([(name, _)], _) => format!("Only the {name} ran the program."),
        (_, 0) => "The outputs are the same.".to_owned(),
        _ => format!("Lines that differ: {differing} of {}.", rows.len()),
    };
    format!("{text}\n{verdict}\n\n")
}

fn labelled(name: &str, mark: char, line: &str) -> String {
    format!("{name:MARGIN$}{mark} {line}").trim_end().to_owned() + "\n"
}

fn marks(row: &[Option<&str>]) -> String {
    let lines = row.iter().flatten();
    let lines: Vec<Vec<char>> = lines.map(|line| line.chars().collect()).collect();
    let width = lines.iter().map(Vec::len).max().unwrap_or_default();
    let mark = |column: usize| {
        let at = |line: &Vec<char>| line.get(column).copied().unwrap_or(' ');
        let agree = lines.iter().all(|line| at(line) == at(&lines[0]));
        if agree { ' ' } else { '^' }
    };
    (0..width).map(mark).collect()
}

/// Each row has a line of each output, or none where that output is shorter.
fn rows(outputs: &[Output]) -> Vec<Vec<Option<&str>>> {
    let ends: Vec<usize> = outputs.iter().map(|(_, lines)| lines.len()).collect();
    let mut next = vec![0; outputs.len()];
    let mut rows = Vec::new();
    for stop in meeting_points(outputs).into_iter().chain([ends]) {
        while next != stop {
            let row = (0..outputs.len()).map(|which| {
                let line = outputs[which].1[..stop[which]].get(next[which])?;
                next[which] += 1;
                Some(line.as_str())
            });
            rows.push(row.collect());
        }
    }
    rows
}

/// Where outputs of different lengths come back into step: the places in each of a common line.
fn meeting_points(outputs: &[Output]) -> Vec<Vec<usize>> {
    let first = &outputs[0].1;
    let lengths = || outputs.iter().map(|(_, lines)| lines.len());
    if lengths().all(|length| length == first.len()) || lengths().any(|n| n > MOST_LINES_TO_ALIGN) {
        return Vec::new();
    }
    let mut points = vec![Vec::new(); first.len()];
    for (_, lines) in outputs {
        let changes = capture_diff_slices(Algorithm::Myers, first, lines);
        for same in changes
            .iter()
            .filter(|op| matches!(op, DiffOp::Equal { .. }))
        {
            for (in_first, in_this) in same.old_range().zip(same.new_range()) {
                points[in_first].push(in_this);
            }
        }
    }
    points.retain(|point| point.len() == outputs.len());
    points
}
