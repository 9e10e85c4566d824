//! Damaged input must give errors, and never a panic or a hang.

use fastrand::Rng;
use simrun_ge635::character::{self, CARD_CODE};

use super::*;

const EVERYTHING: &str = "TTL T; LBL AB1,R; SYMDEF S,-T; SYMREF X; M: MACRO; IDRP #1; #2: LDA #1,DU; IDRP; IFG #3,0,1; M (1),,#3-1; ENDM; \
    S: SAVE 1,2; T: CALL X,1(=3HA,B,(T,2),(=V9/1,H12/AB))T'5'; M (4,5),,2; E:DEC 1.5D3,2B7,-1E-3; RETURN S,1; USE U; BEGIN V,T+9; \
    N: SET 3; DUP 2,N; 8:VFD 20/N*2,O7/1+/2; N: SET N+1; HEAD A,B; W: MAX 1,$N; ZERO A$W,$S; HEAD; BLOCK C; TALLYC *,3,*1; BLOCK; BSS 4; USE; \
    RPD 3,1,TZE; XEC =MLDX 1,5,DU; FILCB F,P*; OP: OPD 18/0,O9/1; OP 1; LOC 5; ORG *-1; LIST SAVE,OFF; BCI N,AB; BSR 2; LIT; END S";

fn mutate(lines: &mut [String], random: &mut Rng) {
    let (line, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
    let mut glyphs: Vec<char> = lines[line].chars().collect();
    let at = random.usize(..glyphs.len() + 1);
    match random.usize(..5) {
        0 => return lines.swap(line, other),
        1 => glyphs.truncate(at),
        2 => glyphs.extend("999999999".chars().take(random.usize(..10))),
        3 => {
            glyphs = glyphs
                .into_iter()
                .take(15)
                .chain(lines[other].chars().skip(15))
                .collect()
        }
        _ => glyphs.insert(at, character::glyph(random.usize(..64) as u8)),
    }
    lines[line] = glyphs.into_iter().take(80).collect();
}

#[test]
fn mutated_source_assembles_or_is_refused() {
    let mut random = Rng::with_seed(635);
    for round in 0..1500 {
        let mut lines = cards(EVERYTHING);
        (0..round % 4).for_each(|_| mutate(&mut lines, &mut random));
        let assembly = assemble(&lines, &Options::default(), &mut Pages::default());
        assert_eq!(assembly.cards.is_empty(), !assembly.errors.is_empty());
        assert!(
            assembly
                .errors
                .iter()
                .all(|error| error.card < lines.len() && error.column > 0)
        );
        assert!(
            round % 4 != 0 || assembly.errors.is_empty(),
            "{:?}",
            assembly.errors
        );
        let loading = load_with(&assembly.cards, &[]);
        assert_eq!(loading.outcome.is_ok(), loading.errors.is_empty());
    }
}

#[test]
fn mutated_loader_input_loads_or_is_refused() {
    let controls = "$:LOWLOAD 50; $:OPTION FCB,SAVE/A,LOCOMN,SET/7/; $:RELCOM 8; $:USE C/9/,D/3L/,X; $:EQUATE D(1)/Q,R/; $:LINK L1; $:ENTRY S; $:LINK L2,L1; $:FFILE AB,ERRXIT/S,LGU/(1,2)";
    let deck = assemble(
        &cards(EVERYTHING),
        &Options::default(),
        &mut Pages::default(),
    )
    .cards;
    let mut random = Rng::with_seed(625);
    for _ in 0..1500 {
        let mut lines = cards(controls);
        mutate(&mut lines, &mut random);
        let mut input: Vec<Card> = lines
            .iter()
            .filter_map(|line| CARD_CODE.card(line))
            .collect();
        for at in [8, 7, 5] {
            input.splice(at..at, deck.iter().cloned());
        }
        let target = random.usize(..input.len());
        if character::is_binary(&input[target]) {
            input[target] = with_a_bit_changed(&input[target], &mut random);
        }
        let loading = load_with(&input, &[]);
        assert!(loading.outcome.is_err() || loading.errors.is_empty());
        assert!(loading.errors.iter().all(|error| error.card < input.len()));
    }
}

/// The checksum is made right again, so that the damage reaches the loader.
fn with_a_bit_changed(card: &Card, random: &mut Rng) -> Card {
    let mut words = character::binary_words(card)[..24].to_vec();
    let index = random.usize(..8);
    words[index] = words[index] ^ Word::new(1 << random.usize(..36));
    words[1] = Word::ZERO;
    let total: u64 = words.iter().map(|word| word.bits()).sum();
    words[1] = Word::new(total % Word::ONES.bits());
    character::binary_card(&words)
}
