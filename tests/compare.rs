//! `simrun compare` and `simrun deck wrap`, through the binary.

mod support;

use support::Folder;

const EPSILON: &str = include_str!("../decks/epsilon.f");
const SUM: &str = "      READ (5,10) I, J
   10 FORMAT (2I3)
      PRINT 20, I + J
   20 FORMAT (' SUM', I4)
      END
";

fn with_sum() -> Folder {
    let folder = Folder::new();
    folder.write("sum.f", SUM);
    folder.write("sum.dat", " 19 23\n");
    folder
}

/// The words of a machine's row in the table.
fn row<'a>(text: &'a str, machine: &str) -> Vec<&'a str> {
    let line = text.lines().rfind(|line| line.starts_with(machine));
    line.unwrap().split_whitespace().collect()
}

/// The 7090 and GE-635 cut a sum to 27 bits, and the 7030 to 48.
/// The B5500 keeps 1 in 37, and rounds half of the last up.
#[test]
fn each_machine_shows_its_own_epsilon() {
    let folder = Folder::new();
    folder.write("epsilon.f", EPSILON);
    folder
        .run("compare epsilon.f")
        .ends(0, "")
        .prints("ibm7090 ! REAL EPSILON   2**(-26) =  1.490E-08")
        .prints("b5500   ! REAL EPSILON   2**(-37) =  7.276E-12")
        .prints("ibm7030 ! REAL EPSILON   2**(-47) =  7.105E-15")
        .prints("ge635   ! REAL EPSILON   2**(-26) =  1.490E-08")
        .prints("Lines that differ: 2 of 2.");
}

#[test]
fn output_that_agrees_stands_once_above_the_figures() {
    let run = with_sum().run("compare sum.f --data sum.dat").ends(0, "");
    let start = "        | SUM  42\n\nThe outputs are the same.\n";
    assert!(run.stdout.starts_with(start), "{}", run.stdout);
    for (machine, word_bits, is_estimate) in [("ibm7090", 36, false), ("b5500", 48, true)] {
        let row = row(&run.stdout, machine);
        let number = |column: usize| row[column].parse::<usize>().unwrap();
        // The library is charged 250 instructions a field, and none of those count.
        assert!((10..250).contains(&number(1)), "{row:?}");
        assert_eq!(row[2].ends_with('*'), is_estimate);
        assert!(
            number(4) > 0 && number(5) == number(4) * word_bits,
            "{row:?}"
        );
    }
}

#[test]
fn the_others_run_when_a_machine_refuses() {
    let folder = Folder::new();
    folder.write(
        "big.f",
        "C\n      X = 1.E60\n      PRINT *, X.GT.1.\n      END\n",
    );
    let run = folder.run("compare big.f").ends(3, "ibm7090: big.f:2: ");
    assert_eq!(row(&run.stdout, "ibm7090"), ["ibm7090", "syntax-error"]);
    assert_eq!(row(&run.stdout, "b5500").last(), Some(&"ok"));
    run.prints("        | T");
}

#[test]
fn outputs_of_different_lengths_come_back_into_step() {
    let folder = Folder::new();
    let source =
        "      IF (1. + 2.**(-30) .GT. 1.) PRINT *, 'FINE'\n      PRINT *, 'DONE'\n      END\n";
    folder.write("fine.f", source);
    let run = folder.run("compare fine.f").ends(0, "");
    run.prints("b5500   ! FINE").prints("        | DONE");
}

#[test]
fn the_decks_that_compare_writes_are_those_of_wrap_and_run() {
    let folder = with_sum();
    folder
        .run("compare sum.f --data sum.dat --decks out")
        .ends(0, "");
    for machine in ["b5500", "ibm7090", "ibm7030", "ge635"] {
        let wrapped = folder.run(&format!("deck wrap sum.f --data sum.dat -m {machine}"));
        assert_eq!(wrapped.stdout, folder.read(&format!("out/{machine}.cards")));
        folder
            .run(&format!("out/{machine}.cards"))
            .ends(0, "")
            .prints("SUM  42");
    }
}

/// Each example is stripped of the cards that begin with its system's mark, and wrapped again.
#[test]
fn every_language_is_wrapped_so_that_it_runs() {
    let folder = Folder::new();
    for (example, mark, file, line) in [
        ("b5500/primes", '?', "a.alg", "499"),
        ("ibm7090/hello", '$', "a.map", "HELLO FROM THE 7090"),
        ("ibm7030/hello", 'B', "a.smac", "HELLO FROM STRETCH"),
        ("ge635/hello", '$', "a.gmap", "HELLO"),
    ] {
        let deck = folder.run(&format!("examples {example}")).stdout;
        let source = deck.lines().filter(|card| !card.starts_with(mark));
        folder.write(file, Vec::from_iter(source).join("\n"));
        folder.write("a.cards", folder.run(&format!("deck wrap {file}")).stdout);
        let run = folder.run("a.cards").ends(0, "");
        assert!(run.stdout.contains(line), "{}", run.stdout);
    }
}

#[test]
fn an_asop_program_is_called_by_the_name_on_its_head_card() {
    let folder = Folder::new();
    let deck = folder.run("examples b500/first").stdout;
    let source = deck
        .lines()
        .skip(1)
        .take_while(|card| !card.starts_with('≥'));
    folder.write("a.asop", Vec::from_iter(source).join("\n"));
    folder.write("a.dat", "A WRAPPED CARD\n");
    folder.write(
        "a.cards",
        folder.run("deck wrap a.asop --data a.dat").stdout,
    );
    let run = folder.run("a.cards").ends(0, "");
    assert!(run.stdout.contains("A WRAPPED CARD"), "{}", run.stdout);
}

#[test]
fn wrap_says_what_it_cannot_guess() {
    let folder = with_sum();
    folder
        .run("deck wrap sum.f")
        .ends(2, "give --machine one of these: b5500, ibm7090");
    folder
        .run("deck wrap sum.f -m b500")
        .ends(2, "give --language one of these: asop (b500)");
    folder.run("compare none.f").ends(2, "cannot read none.f");
    folder.write("empty.f", "\n");
    folder
        .run("compare empty.f")
        .ends(2, "there is no program in this file");
}
