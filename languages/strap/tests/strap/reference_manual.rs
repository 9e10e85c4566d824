//! The worked examples of the *IBM 7030 Reference Manual*.

use simrun_ibm7030::storage::location;

use crate::support::Program;

/// Page 60: decimal additions at an offset of two digits.
#[test]
fn decimal_addition_at_an_offset() {
    let cases = [
        ("75679", "376", 0x113279, "RGZ"),
        ("45623", "-532", 0x7577, "RLZ RN"),
        ("53200", "-532", 0, "RZ"),
        ("-53200", "532", 0, "RZ RN"),
        ("53201", "-532", 1, "RGZ"),
    ];
    for (accumulator, addend, sum, indicators) in cases {
        let program = Program::run(&format!(
            "L,A; +,B,8; BEW,$ \n A: DD(D,24),{accumulator} \n B: DD(D,16),{addend}"
        ));
        assert_eq!(program.word(location::RIGHT_ACCUMULATOR), sum);
        assert_eq!(program.indicators("RLZ RZ RGZ RN"), indicators);
    }
}

/// The results, as in `8+`, for the eight columns of figures 13 and 25.
fn sign_table(operation: &str, description: &str) -> String {
    let columns = [
        (3, 5),
        (5, 3),
        (3, -5),
        (5, -3),
        (-3, 5),
        (-5, 3),
        (-3, -5),
        (-5, -3),
    ];
    let result = |(stored, accumulator)| {
        let keep = if operation.starts_with('M') {
            "NOP"
        } else {
            "ST,M"
        };
        let program = Program::run(&format!(
            "L,A; {operation},M; {keep}; BEW,$ \n A: DD({description}),{accumulator} \n M: DD({description}),{stored}"
        ));
        let (magnitude, sign) = match description {
            "N" => (
                program.floats("M", 1)[0].abs() as u64,
                program.field("M", 61) & 1,
            ),
            _ => (program.field("M", 4), program.field("M", 5) & 1),
        };
        format!("{magnitude}{}", ["+", "-"][sign as usize])
    };
    columns.map(result).join(" ")
}

#[test]
fn figure_13_signs_of_integer_sums() {
    for description in ["B,5,1", "D,8,4"] {
        assert_eq!(sign_table("-", description), "2+ 2- 8- 8- 8+ 8+ 2- 2+");
        assert_eq!(sign_table("+MG", description), "8+ 8+ 8- 8- 2+ 0+ 2- 0-");
        assert_eq!(sign_table("-MG", description), "2+ 0+ 2- 0- 8+ 8+ 8- 8-");
        assert_eq!(sign_table("M+", description), "8+ 8+ 2- 2+ 2+ 2- 8- 8-");
    }
}

#[test]
fn figure_25_signs_of_floating_sums() {
    assert_eq!(sign_table("+A", "N"), "8+ 8+ 2- 2+ 8+ 8+ 2- 2+");
    assert_eq!(sign_table("+MGA", "N"), "8+ 8+ 8- 8- 8+ 8+ 8- 8-");
    assert_eq!(sign_table("-MGA", "N"), "2+ 0+ 2- 0- 2+ 0+ 2- 0-");
    assert_eq!(sign_table("M+MGA", "N"), "8+ 8+ 8+ 8+ 8- 8- 8- 8-");
    assert_eq!(sign_table("M-MGA", "N"), "0+ 2+ 0+ 2+ 0- 2- 0- 2-");
}

/// Pages 70 and 71: dividend and its offset, divisor and its offset, quotient, remainder.
#[test]
fn binary_division_with_offsets() {
    let cases = [
        ("1010110", 0, "1001", 0, 0b1001, 0b101),
        ("110110110", 0, "10011", 2, 0b101, 0b01110),
        ("111011", 3, "1011011", 0, 0b000101, 0b0010001),
        ("110011101", 0, "1011", 1, 0b10010, 0b1000),
    ];
    for (dividend, loaded_at, divisor, offset, quotient, remainder) in cases {
        let program = Program::run(&format!(
            "LI,(2){dividend},{loaded_at}; /I,(2){divisor},{offset}; BEW,$"
        ));
        assert_eq!(
            program.word(location::RIGHT_ACCUMULATOR),
            quotient << offset
        );
        assert_eq!(program.word(location::REMAINDER), remainder << 4);
    }
}

#[test]
fn figure_7_progressive_indexing() {
    let program = Program::run(
        "LX,$X12,CTLWD
        LOOP: L(V+I)(BU,7,8),0.15($X12),0
        +(V-I)(BU,5,8),0.08($X12),0
        ST(V+ICR)(BU,8,8),0.13($X12),0
        BZXCZ,LOOP; BEW,$
        CTLWD: XW,LIST,10,CTLWD
        LIST: DD(BU,7),127; DD(BU,8),0; DD(BU,5),31
        DUPLI,1,9
        DD(BU,7),100; DD(BU,8),0; DD(BU,5),7",
    );
    let sums: Vec<u64> = program
        .fields("LIST", 20, 10)
        .iter()
        .map(|record| record >> 5 & 0xFF)
        .collect();
    assert_eq!(sums, [158, 107, 107, 107, 107, 107, 107, 107, 107, 107]);
    assert_eq!(program.index(12).0, program.field("CTLWD", 64));
}

#[test]
fn figure_8_scalar_product_with_refills() {
    let program = Program::run(
        "LX,$X7,CTLWD; LX,$X8,CTLWD; DL,TRUZERO
        LOOP: LFT,A($X7); *+,B($X8); V+ICR,$X8,2.0; CBR+,$X7,LOOP
        ST,C; BEW,$
        TRUZERO: DD(U),0X-600
        CTLWD: XW,0.0,3,CTLWD
        A: DD(N),1,2,3
        B: DD(N),4,99,5,99,-6.5
        C: DR(N),1",
    );
    assert_eq!(program.floats("C", 1), [-5.5]);
    assert_eq!([program.index(7).count(), program.index(8).count()], [3, 3]);
}

/// Page 31.
#[test]
fn one_swap_rotates_three_words() {
    let program = Program::run("SWAPI,2,112.0,113.0; BEW,$; SLC,112. \n A: DD(N),1,2,3");
    assert_eq!(program.floats("A", 3), [2.0, 3.0, 1.0]);
}

#[test]
fn figure_12_the_larger_of_two() {
    for (first, second) in [(9, 4), (4, 9)] {
        let program = Program::run(&format!(
            "L,X; -MG,Y; +,Y; BEW,$ \n X: DD(BU),{first} \n Y: DD(BU),{second}"
        ));
        assert_eq!(program.word(location::RIGHT_ACCUMULATOR), 9);
    }
}

#[test]
fn figure_14_sign_modifiers() {
    let program = Program::run(
        "L(B,24,8),1776.0,0; -(B,24,8),1776.24,0
        ST(B,24,8),1774.40,0; L(BU,16,8),1774.40,0
        ST(B,24,8),1775.0,0; STN(B,24,8),1775.24,0
        STN(BU,16,8),1775.48,0; BEW,$
        RESULTS: SYN,1774.40
        SLC,1776.; DD(B,24,8),5,300",
    );
    let (plus, minus) = (295 << 8, 295 << 8 | 0b1000);
    assert_eq!(program.fields("RESULTS", 24, 3), [minus, plus, minus]);
    assert_eq!(program.word(1775) & 0xFFFF, 295);
}

#[test]
fn figure_15_a_long_comparison() {
    for (low_digits, order) in [(12344, "AH"), (12345, "AE"), (12346, "AL")] {
        let program = Program::run(&format!(
            "L(DU,60,6),M; K(DU,60,6),N
            L(DU,30,6),M+.60; KE(DU,30,6),N+.60; BEW,$
            M: DD(DU,60,6),9876543210; DD(DU,30,6),12345
            N: DD(DU,60,6),9876543210; DD(DU,30,6),{low_digits}"
        ));
        assert_eq!(program.indicators("AL AE AH"), order);
    }
}

#[test]
fn figure_16_comparing_for_a_range() {
    for (number, place) in [(9, "AL"), (10, "AE"), (19, "AE"), (20, "AH")] {
        for description in ["N", "D,16"] {
            let data = format!("X: DD({description}),{number},10,20");
            let program = Program::run(&format!("L,X; K,X(1); KR,X(2); BEW,$ \n {data}"));
            assert_eq!(program.indicators("AL AE AH"), place);
        }
    }
}

#[test]
fn figure_19_decimal_multiplication_by_conversion() {
    let program = Program::run(
        "LCV(D,30,6),1900.0,8; LTRCV(D,30,6),1900.30,0
        *(B,64,4),$TR,8; DCV(B,0,8),0,0
        ST(D,54,6),2000.0,0; BEW,$
        SLC,1900.; DD(D,30,6),-9876,1234",
    );
    // 9876 × 1234 is 12186984, and each digit takes two of octal.
    assert_eq!(program.word(2000) >> 10, 0o01_02_01_10_06_11_10_04_10);
}

/// Page 77: connectives shift the whole accumulator ten bits to the left.
#[test]
fn figure_21_shifting_with_connectives() {
    let program = Program::run(
        "TI,2,BITS,$L
        C0011(BU,54,8),8.10,74; C0011(BU,64,8),9.0,10
        C0000(BU,10,8),0; BEW,$; CNOP
        BITS: (16)DD(BU),0123456789ABCDEF,0FEDCBA9876543210",
    );
    let shifted = 0x0123_4567_89AB_CDEF_FEDC_BA98_7654_3210_u128 << 10;
    assert_eq!(
        [program.word(8), program.word(9)],
        [(shifted >> 64) as u64, shifted as u64]
    );
    assert_eq!(program.indicators("PF"), "");
}

#[test]
fn figure_28_double_precision_subtraction() {
    let program = Program::run(
        "DL(U),101; D-(N),103; D+(N),100; D-(N),102
        ST(U),104; SLO(U),105; BEW,$
        SLC,100.; DD(N),3,3/2**60,1,1/2**60
        RESULT: DR(N),2",
    );
    assert_eq!(program.floats("RESULT", 2), [2.0, 2_f64.powi(-59)]);
}

/// The figure has three-bit fractions, so its four-bit quotients are the head of these.
#[test]
fn figure_30_double_division() {
    let cases = [
        ("111011", "011", "U", (2, 0b1001), "PF"),
        ("111011", "011", "N", (2, 0b1001), ""),
        ("001011", "011", "U", (0, 0b0111), ""),
        ("001011", "011", "N", (-1, 0b1110), ""),
        ("110011", "101", "N", (1, 0b1010), ""),
        ("000101", "001", "U", (0, 0b1010), ""),
        ("000101", "001", "N", (0, 0b1010), ""),
    ];
    for (dividend, divisor, mode, (exponent, head), partial) in cases {
        let program = Program::run(&format!(
            "DL(U),A; D/({mode}),B; BEW,$; CNOP
            A: DD(BU,12),0; (2)DD(BU,6),{dividend}; DD(BU,46),0
            B: DD(BU,12),0; (2)DD(BU,3),{divisor}; DD(BU,49),0"
        ));
        let quotient = simrun_ibm7030::arithmetic::floating::Float::from_word(program.word(8));
        assert_eq!(
            (quotient.exponent, quotient.fraction >> 92),
            (exponent, head)
        );
        assert_eq!(program.indicators("PF"), partial);
    }
}

/// Figure 23, for infinity, an ordinary number and zero.
#[test]
fn figure_23_ranges_of_results() {
    let table = |operation: &str| {
        let range = |left: &str, right: &str| {
            let program = Program::run(&format!(
                "L,A; {operation},A(1); BEW,$ \n A: DD(N),{left},{right}"
            ));
            match simrun_ibm7030::arithmetic::floating::Float::from_word(program.word(8)).exponent {
                1024.. => 'P',
                ..=-1024 => 'Z',
                _ => 'N',
            }
        };
        let kinds = ["$INF", "3", "1X-1100"];
        kinds.map(|operand| String::from_iter(kinds.map(|accumulator| range(accumulator, operand))))
    };
    assert_eq!(table("+"), ["PPP", "PNN", "PNZ"]);
    assert_eq!(table("*"), ["PPP", "PNZ", "PZZ"]);
    assert_eq!(table("/"), ["PZZ", "PNZ", "PPP"]);
}
