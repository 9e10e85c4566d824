//! Each machine's notation, calls and views, supervised and bare.

use crate::debug;

#[test]
fn every_supervisor_names_its_calls_and_a_step_takes_a_whole_one() {
    for (example, asked, name, after) in [
        ("b5500/primes", "output", "OUTPUT", "LITC 5"),
        ("ibm7090/hello", "actv", ".ACTV", "TMI"),
        ("ibm7030/bits", "spr", "$SPR", "LVI,$3,LINE"),
        ("b500/mix", "open", "OPEN", "TFR"),
        ("ge635/hello", "gesyot", "GESYOT", "=> "),
    ] {
        let run = debug(
            &format!("--example {example}"),
            &format!("break call {asked}; c; step"),
        );
        run.shows(&[
            &format!("(calls {name})"),
            &format!("Made the call {name}."),
            after,
        ]);
    }
}

#[test]
fn values_are_stored_in_each_machines_own_form() {
    for (example, place, value, stored) in [
        // −0.25 × 8 is −2, normalised to thirteen octal digits with the exponent −13.
        ("b5500/primes", "4000", "-0.25", "3152000000000000"),
        ("b5500/primes", "4000", "'AB'", "2122606060606060"),
        ("ibm7090/hello", "10000", "-1.5", "601600000000"),
        ("ibm7090/hello", "AC", "+10", "000000000012"),
        ("ge635/hello", "1000", "-1.0", "001000000000"),
        ("ge635/hello", "Q", "-1", "777777777777"),
        ("ibm7030/hello", "60.75,6", "+43", "53  integer 43"),
        ("b500/loadgo", "900,4", "-12", "'001K'  integer -12"),
        ("b500/loadgo", "N", "42", "'000000000042'"),
    ] {
        let commands = format!("set {place} {value}; print {place}");
        let run = debug(&format!("--example {example}"), &commands);
        assert!(run.replies("print")[0].contains(stored), "{}", run.dialogue);
    }
}

#[test]
fn a_field_leaves_its_neighbours_alone() {
    debug(
        "--example ibm7030/hello",
        "set 60.75,6 +43; print 60.70,8 2",
    )
    .shows(&["000060.70  005", "000061.00  140"]);
    debug(
        "--example b500/loadgo",
        "set LINE,12 ABCDEFGHIJKL; set LINE+2 'XY'; print LINE",
    )
    .shows(&["'ABXYEFGHIJKL'"]);
}

#[test]
fn what_is_set_changes_what_the_program_does() {
    for (example, commands, printed) in [
        ("ibm7090/hello", "set LINE '1JELLO'", "JELLO FROM THE 7090"),
        ("ge635/hello", "set TEXT 'JELLO,'", "JELLO, WORLD"),
        ("ibm7030/hello", "set LINE 'JJELLO F'", "JELLO FROM STRETCH"),
        ("b500/loadgo", "set N 3", "000000000096"),
    ] {
        let run = debug(
            &format!("--example {example}"),
            &format!("{commands}; continue"),
        );
        assert!(run.listing.contains(printed), "{example}");
    }
}

#[test]
fn gecos_keeps_a_register_that_is_set_and_its_own_base() {
    debug(
        "--example ge635/hello",
        "set X7 123; step; print X7; set BAR 0; print 777777",
    )
    .shows(&[
        "print X7\nX7  000123",
        "error: BAR cannot be set",
        "error: 777777 lies outside",
    ]);
}

#[test]
fn each_machine_shows_what_is_special_to_it() {
    debug("--example b5500/primes", "break 12; c; prt; segments").shows(&[
        "COMPOSITE",
        "data descriptor: 499 words, absent",
        "program descriptor: accidental entry",
    ]);
    debug(
        "--example ibm7030/bits",
        "break 16; c; field; indicators; indexes",
    )
    .shows(&[
        "000070.00  12      4          0       0000 0000 0000",
        "XVGZ",
        "X3     +000100.00  000    13",
    ]);
    debug(
        "--example ibm7090/hello",
        "break call SYSRET; c; channels; coupling",
    )
    .shows(&[
        "mode",
        "direct",
        "WRITE on",
        "IORT",
        "FIRST DECK  execution",
    ]);
    debug("--example ge635/hello", "prefix; slaves").shows(&[
        "wrap-up address",
        "4,STUD",
        "HELLO-02",
    ]);
    debug("--example b500/mix", "next; tables; files")
        .shows(&["'000202020401'", "REPORT  A0    LP1"]);
}

#[test]
fn bare_machines_step_watch_and_halt() {
    debug(
        "-m b5500 --bare tests/debugging/decks/bare-b5500.cards",
        "step 2; set A +10; step; print A; c",
    )
    .shows(&[
        "00020:2  0101  ADD",
        "print A\nA  0000000000000017",
        "has halted",
    ]);
    debug(
        "-m ge635 --bare tests/debugging/decks/bare-ge635.cards",
        "watch 300; c; back 2; print A",
    )
    .shows(&["now 000000000006", "ADA", "A  000000000005"]);
    debug(
        "tests/b500/asop-bare-loader.toml",
        "break *800; c; print 820,7",
    )
    .shows(&["800  Q1 ", "'LOADED←'"]);
    debug("tests/ibm7030/strap-self-loading.toml", "c; rc").shows(&[
        "has halted",
        "beginning",
        "=> 000100.00",
    ]);
    debug(
        "-m ibm7090 tests/ibm7090/bare-input-tape.toml",
        "break *4; c; channels",
    )
    .shows(&["TCOA", "reading tape A3", "IORT 00100,,00016"]);
    debug("--example ibm7090/couple", "coupling; break call").shows(&[
        "7040 goes next",
        "7090",
        "stopped",
        "error: a bare",
    ]);
}

#[test]
fn a_bad_command_is_explained_and_the_session_goes_on() {
    let mistakes = [
        ("frob", "no command `frob`"),
        ("re", "may be reverse-next or"),
        ("step -1", "not a count"),
        ("break", "break WHERE"),
        ("break 0", "numbered from 1"),
        ("break N", "N is not code"),
        ("break call NONE", "no call NONE"),
        ("print 9", "a word in octal"),
        ("print N,3", "whole words"),
        ("print PRIME", "not in core"),
        ("set N 1E99", "cannot be held"),
        ("set MSFF 2", "takes 0 to 1"),
        ("delete 4", "no breakpoint or watch 4"),
        ("list 99", "not in this program"),
        ("print \u{1b}[2J", "\u{fffd}[2J is not"),
    ];
    let commands = mistakes.map(|mistake| mistake.0).join("; ");
    let run = debug("--example b5500/primes", &format!("{commands}; continue"));
    for (reply, (command, complaint)) in run.replies("").into_iter().zip(mistakes) {
        assert!(
            reply.starts_with("error: ") && reply.contains(complaint),
            "{command}: {reply}"
        );
    }
    assert!(!run.dialogue.contains('\u{1b}'));
    assert!(run.listing.contains("95 PRIMES"));
}
