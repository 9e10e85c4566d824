//! One mistake gives one error, with the number that the handbook has for it.

use crate::{compile, compile_packed, error_numbers};

const DECLARATIONS: &str = "BEGIN INTEGER I; REAL X; BOOLEAN B; ARRAY A[0:9], M[0:1,0:1]; LABEL L; \
    FILE F(1,10); FORMAT G(I5); PROCEDURE P(V); REAL V; V ← 1; REAL PROCEDURE R; R ← 1; \
    PROCEDURE Q(T); ARRAY T[0]; ; STREAM PROCEDURE S(W); DI ← W;";

/// Checks each case, followed by a statement with error 100 to show that the compiler goes on.
fn check(cases: &[(&str, u16)], wrap: impl Fn(&str) -> String) {
    for &(text, number) in cases {
        let compilation =
            compile_packed(&format!("{DECLARATIONS} {}; NOSUCH ← 1 END.", wrap(text)));
        assert_eq!(
            error_numbers(&compilation),
            [number, 100],
            "{text}: {:#?}",
            compilation.errors
        );
        assert!(compilation.code.is_none());
    }
}

#[test]
fn declarations() {
    let cases = [
        ("REAL Y Z; Z ← 1", 0),
        ("REAL Y, Y;", 1),
        ("PROCEDURE T(Y); REAL Y, Z; Y ← 1;", 2),
        ("REAL Y, 3, Z; Z ← 1", 3),
        ("REAL Y, STEP;", 3),
        ("REAL T; PROCEDURE T; ;", 6),
        ("PROCEDURE T(Y) REAL Y; Y ← 1; T(1)", 9),
        ("PROCEDURE T(Y); VALUE Z; REAL Y; Y ← 1;", 10),
        ("PROCEDURE T(Y, Z); REAL Y; Y ← Z; T(1, 2)", 12),
        ("PROCEDURE T(Y); OWN REAL Y; Y ← 1;", 13),
        ("PROCEDURE T(Y); SAVE ARRAY Y[0]; Y[1] ← 1;", 14),
        ("ARRAY T; T[1] ← 0", 16),
        ("ARRAY T[10]; T[1] ← 0", 17),
        ("ARRAY T[0:1; T[1] ← 0", 18),
        ("PROCEDURE T(Y); ARRAY Y[0:9]; Y[1] ← 1;", 19),
        ("OWN Y; Y ← 1", 20),
        ("REAL INTEGER Y; Y ← 1", 23),
        ("REAL PROCEDURE T(Y); LABEL Y; T ← 1;", 24),
        ("FILE T; WRITE(T)", 26),
        ("REAL T; LOCK(T)", 451),
        ("FILE T(2); WRITE(T)", 27),
        ("LIST T I; WRITE(F, G, T)", 31),
        ("FORMAT T I5; WRITE(F, T)", 32),
        ("SWITCH T L; GO TO T[1]", 33),
        ("SWITCH FILE T ← F, X;", 35),
        ("DEFINE T 1#; X ← T", 45),
        ("INTEGER N; ARRAY T[0:N];", 46),
        ("PROCEDURE T(Y); REAL Y; FORWARD; PROCEDURE T; ;", 48),
        (
            "PROCEDURE T(Y); REAL Y; FORWARD; PROCEDURE T(Y); BOOLEAN Y; ;",
            49,
        ),
        (
            "PROCEDURE T(Y); REAL Y; FORWARD; PROCEDURE T(Y); VALUE Y; REAL Y; ;",
            50,
        ),
        ("ARRAY T[0:1023];", 59),
        ("MONITOR ZERO, OVERFLOW;", 61),
        (
            "PROCEDURE T(Y); REAL Y; BEGIN PROCEDURE U; Y ← 1; U END;",
            101,
        ),
        ("LABEL T; T: ; T:", 135),
        ("FORMAT T(I5, Q3, \"A;B\"); WRITE(F, T)", 136),
        ("FORMAT T(I);", 137),
        ("FORMAT T(E8.4);", 138),
        ("DEFINE T = 1 + T#; X ← T", 139),
        ("FORMAT T(X1024);", 140),
        ("LABEL U; LIST T(U); U:", 156),
        ("LABEL T; GO TO T", 160),
        ("PROCEDURE T; FORWARD;", 161),
        ("SWITCH T FORWARD;", 162),
        ("FORMAT T(I64);", 163),
        ("REAL Y; L:", 134),
    ];
    check(&cases, |text| format!("BEGIN {text} END"));
}

#[test]
fn statements() {
    let cases = [
        ("X ← 1@", 47),
        ("CASE I OF X ← 1", 70),
        ("X ← Y + Y", 100),
        ("X ← IF B THEN B ELSE B", 102),
        ("X ← 2 × -1", 103),
        ("X ← (1 + 2", 104),
        ("X ← SQRT 2", 105),
        ("IF X THEN BEGIN I ← 1; I ← 2 END ELSE I ← 3", 107),
        ("B ← B AND X", 109),
        ("B ← B + 1", 110),
        ("X ← X & I[40:40:9]", 113),
        ("X ← X.[0:6]", 114),
        ("GO TO X", 115),
        ("IF B I ← 1", 116),
        ("I ← 1 X ← 2", 119),
        ("IF B THEN I ← 1; ELSE I ← 2", 119),
        ("S(X + 1)", 122),
        ("P(B)", 123),
        ("Q(M)", 124),
        ("P(S)", 125),
        ("P(1, 2)", 128),
        ("P", 128),
        ("P(X; X ← 1", 129),
        ("RELEASE(X, 1)", 104),
        ("WAIT(X)", 164),
        ("X ← DELAY(X, 1)", 165),
        ("SEEK(X)", 164),
        ("READ(A[*](X), /, X)", 422),
        ("DO I ← 1", 131),
        ("WHILE B I ← 1", 132),
        ("L I ← 1", 133),
        ("G ← 1", 144),
        ("1 ← X", 145),
        ("I ← 1; REAL Y; Y ← 1", 146),
        ("S(1)", 150),
        ("FOR I = 1 STEP 1 UNTIL 2 DO X ← 1", 152),
        ("FOR I ← 1 STEP 1 DO X ← 1", 153),
        ("FOR I ← 1, 2 X ← 1", 154),
        ("X ← IF B THEN 1", 155),
        ("WRITE(F, G, [I, X)", 158),
        ("R", 159),
        ("X ← P(1)", 159),
        ("X ← I.[1:2] ← 1", 201),
        ("X = 1", 202),
        ("X ← A[*]", 205),
        ("X ← A(1)", 207),
        ("X ← M[1]", 208),
        ("R ← 1", 211),
        ("X ← 1@70", 269),
        ("DOUBLE(X, 0, +, ←, X, X)", 282),
        ("FILL A[*] WITH X", 302),
        ("FILL A[*] WITH OCT8", 303),
        ("FILL A[1] WITH 1", 304),
        ("SORT(P, F, 0, Q, Q, 1)", 351),
        ("READ(X, G)", 422),
        ("READ(F, G, X)[L", 433),
        ("WRITE(F[PAGE)", 441),
        ("WRITE(F, X, I)", 446),
        ("CLOSE(F, 1)", 458),
    ];
    check(&cases, |text| format!("L: {text}"));
}

#[test]
fn stream_statements() {
    let cases = [
        ("SI ← X", 250),
        ("2(DS ← 3; DS ← CHR)", 250),
        ("DS CHR", 251),
        ("SI ← SI × 2", 252),
        ("DS ← LIT W", 255),
        ("2(GO TO K); K:", 257),
        ("JUMP OUT", 257),
        ("K: K:", 259),
        ("IF SC DC THEN", 264),
        ("GO TO K", 267),
        ("DS ← 64 CHR", 268),
        ("IF SC > ALPHA THEN", 270),
        ("IF SC = \"AB\" THEN", 271),
    ];
    check(&cases, |text| {
        format!("STREAM PROCEDURE T(W); BEGIN LABEL K; {text} END")
    });
}

#[test]
fn unbalanced_programs() {
    for (text, number) in [
        ("", 120),
        ("BEGIN REAL X; X ← 1", 120),
        ("BEGIN REAL X; X ← 1 END", 120),
        ("BEGIN REAL X; BEGIN X ← 1 END.", 120),
        ("BEGIN REAL X; X ← 1 END; X ← 2 END.", 143),
    ] {
        assert_eq!(error_numbers(&compile(text)), [number], "{text}");
    }
}

#[test]
fn an_error_names_its_card_column_and_identifier() {
    let error = compile("BEGIN REAL X;\n  X ← TOTAL + 1\nEND.")
        .errors
        .remove(0);
    assert_eq!((error.card, error.column), (1, 7));
    assert_eq!(error.message, "TOTAL is not declared (error 100)");
}

#[test]
fn text_beyond_column_72_is_pointed_out() {
    let program = |tail: &str| format!("BEGIN REAL X;\n{:72}{tail}\nX ← 2\nEND.", "X ← 1");
    let message = |tail| compile(&program(tail)).errors.remove(0).message;
    assert!(message("+ 1;").contains("the previous card has `+ 1;` in columns 73-80"));
    assert!(!message("00000200").contains("73-80"));
    assert!(!message("PROG0020").contains("73-80"));
}

#[test]
fn standard_names_may_be_declared() {
    let text = "BEGIN REAL SIN, POINTER, CASE, LSS, MAX, SCAN; SIN ← POINTER ← CASE ← LSS + MAX; SCAN ← 1 END.";
    assert_eq!(compile_packed(text).errors, []);
}

#[test]
fn habits_of_other_languages_get_a_hint() {
    for (statement, hint) in [
        ("X ← X ** 2", "a single * is the power"),
        ("IF X <= 1 THEN", "LEQ"),
        ("X ← 1.5E3", "1.5@3"),
        ("GOTO L", "two words"),
    ] {
        let errors = compile(&format!("BEGIN REAL X; {statement} END.")).errors;
        assert!(
            errors.len() == 1 && errors[0].message.contains(hint),
            "{errors:?}"
        );
    }
}

#[test]
fn an_unclosed_string_in_a_format_does_not_swallow_the_program() {
    let text = "BEGIN FILE F(1,1);\nWRITE(F, <\"ONE>);\nWRITE(F, <\"TWO\">);\nNOSUCH ← 1 END.";
    let compilation = compile(text);
    assert_eq!(error_numbers(&compilation), [137, 100]);
    assert!(
        compilation.errors[0]
            .message
            .contains("lack its closing quote")
    );
}
