//! The listing as a PDF of fanfold paper, 14⅞ by 11 inches.
//!
//! It uses two of the fonts that every reader has, so it embeds none.

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str, TextStr};

/// Marks a file as ours to replace.
const PRODUCER: &str = "simrun";

// In points: ten characters and six lines to the inch.
const WIDTH: f32 = 1071.0;
const HEIGHT: f32 = 792.0;
const FONT_SIZE: f32 = 12.0;
const COLUMN: f32 = 7.2;
const LINE: f32 = 12.0;
const BASELINE: f32 = 9.5;
const MARGIN: f32 = 60.0;
const BAND: f32 = 3.0 * LINE;
const SPROCKET_STRIP: f32 = 36.0;
const HOLE: f32 = 11.0;
/// As many as fit under a margin of one band.
const LINES_ON_A_PAGE: usize = 62;

const COURIER: Name = Name(b"C");
const SYMBOL: Name = Name(b"S");
const FAST_COMPRESSION: u8 = 1;

pub fn is_ours(file: &[u8]) -> bool {
    let mark = format!("/Producer ({PRODUCER})");
    file.windows(mark.len()).any(|text| text == mark.as_bytes())
}

/// `printer` has a line holding a form feed between pages.
pub fn listing(printer: &str) -> Vec<u8> {
    let mut numbers = Ref::new(1);
    let [catalog, tree, information, courier, symbol, paper] = [(); 6].map(|()| numbers.bump());
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(information)
        .title(TextStr("Listing"))
        .producer(TextStr(PRODUCER));
    pdf.type1_font(courier)
        .base_font(Name(b"Courier"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    pdf.type1_font(symbol).base_font(Name(b"Symbol"));
    add_stream(&mut pdf, paper, blank_paper());

    let mut pages = Vec::new();
    for text in printer.split("\u{c}\n") {
        let (page, print) = (numbers.bump(), numbers.bump());
        pdf.page(page).parent(tree).contents_array([paper, print]);
        add_stream(&mut pdf, print, printed(text));
        pages.push(page);
    }
    let mut tree = pdf.pages(tree);
    tree.count(pages.len() as i32).kids(pages);
    tree.media_box(Rect::new(0.0, 0.0, WIDTH, HEIGHT));
    tree.resources()
        .fonts()
        .pair(COURIER, courier)
        .pair(SYMBOL, symbol);
    drop(tree);
    pdf.finish()
}

fn add_stream(pdf: &mut Pdf, number: Ref, content: Content) {
    let bytes = compress_to_vec_zlib(&content.finish(), FAST_COMPRESSION);
    pdf.stream(number, &bytes).filter(Filter::FlateDecode);
}

fn blank_paper() -> Content {
    let mut paper = Content::new();
    paper.save_state();
    let bands = (0..(HEIGHT / BAND) as u8).map(|band| f32::from(band) * BAND);
    paper.set_fill_rgb(0.89, 0.95, 0.88);
    for bottom in bands.clone().step_by(2) {
        paper.rect(SPROCKET_STRIP, bottom, WIDTH - 2.0 * SPROCKET_STRIP, BAND);
    }
    paper.fill_nonzero();
    // A line of no length with round ends is a disc.
    paper.set_stroke_gray(0.85).set_line_width(HOLE);
    paper.set_line_cap(pdf_writer::types::LineCapStyle::RoundCap);
    for y in bands.map(|bottom| bottom + BAND / 2.0) {
        for x in [SPROCKET_STRIP / 2.0, WIDTH - SPROCKET_STRIP / 2.0] {
            paper.move_to(x, y).line_to(x, y);
        }
    }
    paper.stroke().restore_state();
    paper
}

/// A page with more lines than fit is squeezed.
fn printed(page: &str) -> Content {
    let squeeze = LINES_ON_A_PAGE as f32 / page.lines().count().max(LINES_ON_A_PAGE) as f32;
    let mut print = Content::new();
    print.transform([1.0, 0.0, 0.0, squeeze, MARGIN, HEIGHT - BAND]);
    print.begin_text().set_font(COURIER, FONT_SIZE);
    for (row, line) in page.lines().enumerate() {
        let y = -BASELINE - row as f32 * LINE;
        let place = |column: usize| [1.0, 0.0, 0.0, 1.0, column as f32 * COLUMN, y];
        let glyphs: Vec<char> = line.chars().collect();
        let mut column = 0;
        let are_both_courier = |&a: &char, &b: &char| symbol(a).or(symbol(b)).is_none();
        for run in glyphs.chunk_by(are_both_courier) {
            print.set_text_matrix(place(column));
            show(&mut print, run);
            column += run.len();
        }
    }
    print.end_text();
    print
}

/// One glyph of the Symbol font, or any number of Courier's.
fn show(print: &mut Content, run: &[char]) {
    match symbol(run[0]) {
        Some((code, width)) => {
            print.set_font(SYMBOL, FONT_SIZE);
            print.set_horizontal_scaling((100.0 * COLUMN / (width * FONT_SIZE)).min(100.0));
            print.show(Str(&[code]));
            print.set_horizontal_scaling(100.0);
            print.set_font(COURIER, FONT_SIZE);
        }
        None => _ = print.show(Str(&Vec::from_iter(run.iter().copied().map(courier)))),
    }
}

/// A glyph's code in the Symbol font, and its width in ems.
fn symbol(glyph: char) -> Option<(u8, f32)> {
    Some(match glyph {
        '←' => (0o254, 0.987),
        '↑' => (0o255, 0.603),
        '≤' => (0o243, 0.549),
        '≥' => (0o263, 0.549),
        '≠' => (0o271, 0.549),
        _ => return None,
    })
}

/// A glyph's code in Windows-1252.
fn courier(glyph: char) -> u8 {
    match glyph {
        ' '..='~' | '\u{a0}'..='\u{ff}' => glyph as u8,
        '‡' => 0x87,
        _ => b'?',
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machines::SYSTEMS;

    #[test]
    fn every_glyph_of_every_machine_can_be_drawn() {
        for &(glyph, _) in SYSTEMS.iter().flat_map(|system| system.card_code.punches) {
            let is_drawn = glyph == '?' || symbol(glyph).is_some() || courier(glyph) != b'?';
            assert!(is_drawn, "{glyph}");
        }
    }

    #[test]
    fn text_cannot_close_its_string() {
        let content = printed(") Tj (\\ ← B").finish();
        let content = String::from_utf8_lossy(&content);
        assert!(content.contains(r"(\) Tj \(\\ ) Tj"), "{content}");
        assert!(
            content.contains("1 0 0 1 64.799995 -9.5 Tm\n( B) Tj"),
            "{content}"
        );
    }

    #[test]
    fn a_listing_has_a_page_for_each_sheet_and_is_known_as_ours() {
        let file = listing("A\n\u{c}\nB\n\u{c}\nC\n");
        assert!(String::from_utf8_lossy(&file).contains("/Count 3"));
        assert!(is_ours(&file) && !is_ours(b"%PDF-1.7"));
    }
}
