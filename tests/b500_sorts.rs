//! The B500's generated sorts, run under MCP II and checked against the host's sort.

use simrun::Batch;

/// Marks a data record among all else that is printed.
const MARK: &str = "REC";

struct Record {
    group: char,
    amount: i64,
    number: usize,
}

impl Record {
    /// The group is in column 5, and the signed amount in 7 to 9.
    fn card(&self) -> String {
        let Self {
            group,
            amount,
            number,
        } = self;
        let digits = if *amount < 0 {
            "×JKLMNOPQR"
        } else {
            "0123456789"
        };
        let last = digits
            .chars()
            .nth(amount.unsigned_abs() as usize % 10)
            .unwrap();
        format!("{MARK} {group} {:02}{last} {number:04}", amount.abs() / 10)
    }
}

/// The same scattered records every time, with many equal keys.
fn records(count: usize) -> Vec<Record> {
    let record = |number: usize| Record {
        group: ['A', 'K', 'Z'][number * number % 7 % 3],
        amount: (number * 7919 % 61) as i64 * 5 - 150,
        number,
    };
    (1..=count).map(record).collect()
}

fn in_order(mut records: Vec<Record>, is_descending: bool) -> Vec<Record> {
    records.sort_by(|a, b| {
        let order = (a.group, a.amount).cmp(&(b.group, b.amount));
        if is_descending {
            order.reverse()
        } else {
            order
        }
    });
    records
}

fn cards(records: &[Record]) -> Vec<String> {
    records.iter().map(Record::card).collect()
}

/// Generates a program, adds it to the library and calls it.
fn sort(generator: &str, system: &str, files: &str) -> String {
    let ident = &system[..5];
    format!(
        "≥≥≥{generator}\n{system}\n{files}\n000501A 000703N\n≥≥≥PADRC\n≥≥≥LPAT001000U\n≥≥≥PADD{ident}\n"
    )
}

fn data(records: &[Record]) -> String {
    cards(records)
        .iter()
        .map(|card| format!("{card}\n"))
        .collect::<String>()
        + "≥≥≥ EOF\n"
}

fn printed(deck: String, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let report = Batch::new("b500").deck("sort.cards", deck).run().unwrap();
    assert_eq!(report.exit_code(), 0);
    let lines = report.printer().lines().filter(|line| is_wanted(line));
    lines.map(str::to_owned).collect()
}

fn printed_records(deck: String) -> Vec<String> {
    printed(deck, |line| line.starts_with(MARK))
}

const CARDS_TO_PRINTER: &str = "0080 C                        L";
const WORK_AREA: &str = "0050000 0059999";

#[test]
fn tape_sorts_order_any_number_of_records() {
    for (tapes, order, count) in [(3, 'A', 0), (3, 'A', 1), (3, 'A', 700), (6, 'D', 500)] {
        let program = sort(
            "SG2T",
            &format!("TAPES 4 S {order} A {tapes}"),
            CARDS_TO_PRINTER,
        );
        let expected = cards(&in_order(records(count), order == 'D'));
        assert_eq!(printed_records(program + &data(&records(count))), expected);
    }
}

#[test]
fn disk_sorts_order_any_number_of_records() {
    for (core, order, count) in [(4, 'A', 0), (4, 'D', 200), (2, 'A', 900)] {
        let program = sort(
            "SGIV",
            &format!("DISKS {core} S {order} A   {WORK_AREA}"),
            CARDS_TO_PRINTER,
        );
        let expected = cards(&in_order(records(count), order == 'D'));
        assert_eq!(printed_records(program + &data(&records(count))), expected);
    }
}

#[test]
fn one_sort_reads_the_blocked_file_that_another_wrote() {
    let file = "D004 0060000 0060999";
    let first = sort(
        "SG2T",
        "FIRST 4 S D A 4",
        &format!("{:30}{file}    D0005K", "0080 C"),
    );
    let second = sort(
        "SGIV",
        &format!("AGAIN 4 S A A   {WORK_AREA}"),
        &format!("0080 {file:25}L"),
    );
    let mut expected = in_order(records(150), false);
    expected.retain(|record| record.group != 'K');
    assert_eq!(
        printed_records(first + &data(&records(150)) + &second),
        cards(&expected)
    );
}

#[test]
fn a_tag_sort_puts_out_record_numbers() {
    let program = sort(
        "SGIV",
        &format!("TAGGS 4 T A A   {WORK_AREA}"),
        CARDS_TO_PRINTER,
    );
    let is_tag = |line: &str| line.len() == 6 && line.starts_with("000");
    let sorted = in_order(records(90), false);
    let expected: Vec<String> = sorted
        .iter()
        .map(|record| format!("{:06}", record.number))
        .collect();
    assert_eq!(printed(program + &data(&records(90)), is_tag), expected);
}

/// Assembles a program named SETUP, adds it to the library and calls it.
fn set_up(source: &str) -> String {
    format!("≥≥≥ASOPC1\n      SETUP4HEAD        2{source}≥≥≥PADRB\n≥≥≥LPAT001000U\n≥≥≥PADDSETUP\n")
}

#[test]
fn a_merge_joins_two_tapes() {
    let deal = set_up(
        "
            BEGN    START       1     2
            FILE    CARDS       #0
            FILE    IN0         D2
            FILE    IN1         D2
      CARDS RECD    CARD        0080
      IN0   RECD    REC0        0080        004
      IN1   RECD    REC1        0080        004
      START OPEN    CARDS
            OPEN    IN0
            OPEN    IN1
      .A    READ    CARDS                   +A
            TFR   80CARD                    REC0
            WRIT    IN0
            READ    CARDS                   +A
            TFR   80CARD                    REC1
            WRIT    IN1
            BRU     -A
      .A    CLOS    IN0
            CLOS    IN1
            STOP
            END
",
    );
    let mut sorted = in_order(records(61), false);
    sorted.dedup_by_key(|record| (record.group, record.amount));
    let merge = sort("SG2T", "MERGE 4 M A A 3", &format!("{:30}L", "0080 T004"));
    assert_eq!(
        printed_records(deal + &data(&sorted) + &merge),
        cards(&sorted)
    );
}

#[test]
fn the_longest_records_are_sorted_on_a_key_at_their_far_end() {
    let widen = set_up(
        "
            BEGN    START       1
            FILE    CARDS       #0
            FILE    WIDE        K0
      CARDS RECD    CARD        0080
      WIDE  RECD    REC         1920
      HALF  EQU     REC      800
      START OPEN    CARDS
            OPEN    WIDE        0060000     0060999
      .A    READ    CARDS                   +A
            TFR   12CARD                    HALF     790
            WRIT    WIDE
            BRU     -A
      .A    CLOS    WIDE
            STOP
            END
",
    );
    let far_key = |program: String| program.replace("000501A 000703N", "191301A 191503N");
    let system = |name| format!("{name} A A   {WORK_AREA}");
    let whole = sort(
        "SGIV",
        &system("WHOLE 4 S"),
        "1920 D001 0060000 0060999     D001 0061000 0061999",
    );
    let keys = sort(
        "SGIV",
        &system("FIELD 4 K"),
        "1920 D001 0061000 0061999     L",
    );
    let deck = widen + &data(&records(40)) + &far_key(whole) + &far_key(keys);
    let control_record = |(record, tag): (&Record, usize)| {
        let key: String = record.card().chars().skip(4).take(5).collect();
        format!("{}{tag:06}", key.replace(' ', ""))
    };
    let expected: Vec<String> = in_order(records(40), false)
        .iter()
        .zip(1..)
        .map(control_record)
        .collect();
    assert_eq!(
        printed(deck, |line| line.chars().count() == 10
            && line.contains("0000")),
        expected
    );
}
