//! The B5500's kernels, in the syllables that the ALGOL beside each would compile to.

use anyhow::Result;
use simrun_b5500::character::{encode, to_bcl};
use simrun_b5500::io::SEGMENTS_PER_UNIT;
use simrun_b5500::object::SEGMENT_WORDS;
use simrun_b5500::syllable::{CharacterOperator, Relative, pack};
use simrun_b5500::{Entry, Syllable, Word};
use simrun_code5500::Code;
use simrun_peripherals::Disk;
use simrun_peripherals::formats::disk;

use super::kernels::{Kernel, Program};
use super::peer::Simulator;

// Core. R stays at 0, so a cell's number is its address.
const LOAD_ADDRESS: u16 = 0o20;
const CELLS: u16 = 0o100;
const ARRAYS: u16 = 0o200;
const STACK: u16 = 0o1000;
const SUBROUTINE: u16 = 0o1100;
const MAIN: u16 = 0o1200;
const CORE_USED: usize = 0o1400;

/// How often the body runs in a turn, with I counting up from 0.
const PASSES: u16 = 100;

pub fn kernels() -> Vec<Kernel> {
    let kernel = |name, turns, body: fn(&mut Builder)| Kernel {
        name,
        peers: &[Simulator::B5500],
        turns,
        build: Box::new(move |turns| program(body, turns)),
    };
    vec![
        kernel("B5500 fixed point", 12_000, fixed_point),
        kernel("B5500 floating point", 12_000, floating_point),
        kernel("B5500 subroutine calls", 12_000, subroutine_calls),
        kernel("B5500 descriptor indexing", 12_000, indexing),
        kernel("B5500 character mode", 1_500, character_mode),
    ]
}

/// The fixed point kernel, for more turns than any run lasts.
pub fn endless() -> Result<Program> {
    program(fixed_point, u32::MAX)
}

struct Builder {
    core: Vec<Word>,
    code: Code,
    next_cell: u16,
    next_array: u16,
    i: Relative,
}

impl Builder {
    fn cell(&mut self, word: Word) -> Relative {
        self.core[usize::from(self.next_cell)] = word;
        self.next_cell += 1;
        Relative::R(self.next_cell - 1)
    }

    fn integer(&mut self, value: i64) -> Relative {
        self.cell(Word::from_integer(value))
    }

    /// The number of thousandths, as nearly as 12 octal places give it.
    fn real(&mut self, thousandths: u64) -> Relative {
        self.cell(Word::from_parts(false, -12, (thousandths << 36) / 1000))
    }

    fn row(&mut self, words: &[Word]) -> Word {
        let (address, size) = (self.next_array, words.len() as u16);
        self.put(address, words);
        self.next_array += size;
        Word::data_descriptor(address, size)
    }

    fn array(&mut self, words: &[Word]) -> Relative {
        let descriptor = self.row(words);
        self.cell(descriptor)
    }

    fn subroutine(&mut self, entry: Entry, syllables: &[Syllable]) -> Relative {
        self.put(SUBROUTINE, &pack(syllables));
        self.cell(Word::program_descriptor(entry, SUBROUTINE))
    }

    fn put(&mut self, address: u16, words: &[Word]) {
        self.core[address.into()..][..words.len()].copy_from_slice(words);
    }

    fn assign(&mut self, cell: Relative, store: Syllable, expression: &[Syllable]) {
        self.code.ops(expression);
        self.code.on_cell(cell, store);
    }

    /// Adds one to the cell, and goes round again unless that reaches the limit.
    fn count_up(&mut self, counter: Relative, limit: Syllable, body: impl FnOnce(&mut Self)) {
        self.assign(counter, Syllable::STD, &[literal(0)]);
        let again = self.code.here();
        body(self);
        self.assign(
            counter,
            Syllable::ISN,
            &[value(counter), literal(1), Syllable::ADD],
        );
        self.code.ops(&[limit, Syllable::GEQ]);
        self.code.branch_unless(again);
    }
}

fn value(cell: Relative) -> Syllable {
    Syllable::operand_call(cell)
}

fn name(cell: Relative) -> Syllable {
    Syllable::descriptor_call(cell)
}

fn literal(value: u16) -> Syllable {
    Syllable::literal(value)
}

/// `X ← (X × 75 + I) MOD M; IF X > Y THEN S ← S + X DIV 8 - I; Y ← X`
fn fixed_point(it: &mut Builder) {
    use Syllable as S;
    let (i, [x, y, s, m]) = (it.i, [1, 0, 0, 65_537].map(|first| it.integer(first)));
    it.assign(
        x,
        S::ISD,
        &[
            value(x),
            literal(75),
            S::MUL,
            value(i),
            S::ADD,
            value(m),
            S::RDV,
        ],
    );
    it.code.ops(&[value(x), value(y), S::GTR]);
    let skip = it.code.label();
    it.code.branch_unless(skip);
    it.assign(
        s,
        S::ISD,
        &[
            value(s),
            value(x),
            literal(8),
            S::IDV,
            S::ADD,
            value(i),
            S::SUB,
        ],
    );
    it.code.place(skip);
    it.assign(y, S::ISD, &[value(x)]);
}

/// `X ← X × A + B; S ← S × A + X × X; B ← (C - B) / D`
fn floating_point(it: &mut Builder) {
    use Syllable as S;
    let [x, s, a, b, c, d] = [1_000, 1_000, 875, 300, 1_700, 1_001].map(|first| it.real(first));
    it.assign(x, S::STD, &[value(x), value(a), S::MUL, value(b), S::ADD]);
    it.assign(
        s,
        S::STD,
        &[
            value(s),
            value(a),
            S::MUL,
            value(x),
            value(x),
            S::MUL,
            S::ADD,
        ],
    );
    it.assign(b, S::STD, &[value(c), value(b), S::SUB, value(d), S::DIV]);
}

/// `S ← SUM(SUM(S, I), 7)`, where `SUM(A, B)` is `A + B`, both called by value.
fn subroutine_calls(it: &mut Builder) {
    use Syllable as S;
    let (a, b) = (Relative::FMinus(2), Relative::FMinus(1));
    let sum = it.subroutine(Entry::Procedure, &[value(a), value(b), S::ADD, S::RTN]);
    let (i, s) = (it.i, it.integer(0));
    it.code
        .ops(&[S::MKS, S::MKS, value(s), value(i), value(sum)]);
    it.assign(s, S::ISD, &[literal(7), value(sum)]);
}

/// `A[I] ← A[I] + B[J, I] - B[1 - J, 99 - I]; J ← 1 - J`
fn indexing(it: &mut Builder) {
    use Syllable as S;
    let numbers =
        |step: i64| Vec::from_iter((0..PASSES).map(|n| Word::from_integer(step * i64::from(n))));
    let rows = [it.row(&numbers(3)), it.row(&numbers(2))];
    let (a, b, i, j) = (it.array(&numbers(1)), it.array(&rows), it.i, it.integer(0));
    it.code.ops(&[value(i), name(a), value(i), value(a)]);
    it.code
        .ops(&[value(j), name(b), S::LOD, value(i), S::COC, S::ADD]);
    it.code
        .ops(&[literal(1), value(j), S::SUB, name(b), S::LOD]);
    it.code.ops(&[
        literal(PASSES - 1),
        value(i),
        S::SUB,
        S::COC,
        S::SUB,
        S::XCH,
        S::STD,
    ]);
    it.assign(j, S::ISD, &[literal(1), value(j), S::SUB]);
}

/// A stream procedure that copies a card without its blanks, one character at a time; then moves
/// and compares whole fields, and converts a number each way.
fn character_mode(it: &mut Builder) {
    use CharacterOperator::*;
    let (source, destination) = (2, 1);
    let squeeze = [
        Rsa.with(source),
        Rda.with(destination),
        Bns.with(56),
        Teq.with(encode(" ")[0]),
        Jfc.with(2),
        Sfs.with(1),
        Jfw.with(2),
        Trs.with(1),
        Inc.with(1),
        Ens.with(0),
    ];
    let fields = [
        Rsa.with(source),
        Trs.with(27),
        Srs.with(27),
        Srd.with(27),
        Ceq.with(27),
        Rsa.with(source),
        Icv.with(8),
        Rsa.with(source),
        Ocv.with(8),
        Exc.with(0),
    ];
    let stream = it.subroutine(Entry::Stream, &[squeeze, fields].concat());
    let text = encode("00001965 THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 123");
    let card = it.array(&Vec::from_iter(text.chunks(8).map(Word::from_characters)));
    let line = it.array(&[Word::ZERO; 15]);
    let arguments = [literal(0), name(card), literal(0), name(line)];
    it.code.op(Syllable::MKS);
    it.code.ops(&arguments);
    it.code.op(value(stream));
}

fn program(body: fn(&mut Builder), turns: u32) -> Result<Program> {
    let mut it = Builder {
        core: vec![Word::ZERO; CORE_USED],
        code: Code::new(1),
        next_cell: CELLS + 1,
        next_array: ARRAYS,
        i: Relative::R(CELLS),
    };
    let (turn, turns) = (it.integer(0), it.integer(turns.into()));
    let set_s = 3;
    it.code
        .ops(&[literal(STACK), literal(set_s), Syllable::SSF]);
    it.count_up(turn, value(turns), |it| {
        it.count_up(it.i, literal(PASSES), body)
    });
    // SIMH passes over the halt, and stops at the next syllable, which it does not provide.
    it.code.ops(&[Syllable::ZP1, Syllable::IFT]);
    it.put(MAIN, &it.code.assemble().words());
    it.put(
        LOAD_ADDRESS,
        &pack(&[literal(MAIN - LOAD_ADDRESS), Syllable::LFU]),
    );
    Ok(Program {
        words: it.core.iter().map(|word| word.bits()).collect(),
        state: CELLS.into()..STACK.into(),
        medium: boot_disk(&it.core[LOAD_ADDRESS.into()..])?,
        flags: ["--machine=b5500", "--boot=DKA", "--disk="],
        preparation: "",
        start: "go\n".to_owned(),
    })
}

/// Load reads from segment 1 on, in external code.
fn boot_disk(words: &[Word]) -> Result<Vec<u8>> {
    let codes = words.iter().flat_map(|word| word.characters()).map(to_bcl);
    let mut image = Disk::new(8 * SEGMENT_WORDS, SEGMENTS_PER_UNIT);
    image.write(1, &Vec::from_iter(codes))?;
    Ok(disk::write(&image, "b5500"))
}
