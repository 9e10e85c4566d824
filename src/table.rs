//! Rows of text, lined up in columns.

/// Columns that are two blanks apart, each as wide as its widest cell.
pub fn table<Row: AsRef<[String]>>(rows: impl IntoIterator<Item = Row>) -> String {
    let rows = Vec::from_iter(rows);
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.as_ref().get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let columns = rows.iter().map(|row| row.as_ref().len()).max();
    let widths = Vec::from_iter((0..columns.unwrap_or(0)).map(width));
    let line = |row: &Row| {
        let cells = row.as_ref().iter().zip(&widths).filter(|cell| *cell.1 > 0);
        let line = String::from_iter(cells.map(|(cell, &width)| format!("{cell:width$}  ")));
        line.trim_end().to_owned()
    };
    Vec::from_iter(rows.iter().map(line)).join("\n")
}
