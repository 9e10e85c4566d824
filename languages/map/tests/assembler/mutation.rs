//! Seeded damage to a program that uses most of the language. Nothing may panic or hang, every
//! message must point at a card, and whatever assembles must survive being punched.

use fastrand::Rng;
use simrun_map::object::ObjectDeck;

const PROGRAM: &str = "K SET 2|M MACRO A,B,C| IRP A|C'1 EQU A| IFT K=+0,OR| IFF /B/=//| CLA A,B| IRP| ENDM M\
    | M (X),1,L| DUP 2,K|K SET K+1| VFD 6/K,O12/7*/5,H18/AB,15/X|S SAVE (1,2)I,E| CALL T(X,=H A,B C,=1.5EE3)X'5'\
    | DFAD* X,1| RETURN S,1| QUAL Q|X DEC 1.5B17,-2E-3| ENDQ Q| LORG| USE D|X BSS N*2|N EQU 7/2| USE PREVIOUS\
    |D CONTRL D|C COMMON 4|F FILE ,UT1|B BOOL 17+3| SIR B| EVEN| BCI 2,TEXT| ENTRY Q$X| ORG S+200| PZE F,,C";
const GLYPHS: &[u8] = b" ()*,/='$+-.0123456789BEHKMOX";
const ROUNDS: usize = 1_500;

fn damage(cards: &mut Vec<String>, random: &mut Rng) {
    let (card, other) = (random.usize(..cards.len()), random.usize(..cards.len()));
    let column = random.usize(..cards[card].len());
    let glyph = char::from(GLYPHS[random.usize(..GLYPHS.len())]).to_string();
    match random.usize(..6) {
        0 => cards.swap(card, other),
        1 => cards.insert(other, cards[card].clone()),
        2 => cards[card] = format!("{:.15}{}", cards[card], &cards[other][15..]),
        3 => cards[card].insert_str(column, &glyph.repeat(1 + random.usize(..14))),
        _ => cards[card].replace_range(column..=column, &glyph),
    }
}

#[test]
fn a_damaged_program_gets_messages_or_a_sound_deck() {
    let sound = super::cards(PROGRAM);
    assert_eq!(super::assemble_cards(&sound).0.messages, []);
    let mut random = Rng::with_seed(7090);
    for _ in 0..ROUNDS {
        let mut cards = sound.clone();
        (0..=random.usize(..3)).for_each(|_| damage(&mut cards, &mut random));
        let (assembly, _) = super::assemble_cards(&cards);
        for message in &assembly.messages {
            let place = message.problem.place;
            assert!(
                place.card < cards.len() && place.column >= 1,
                "{message:?} in {cards:#?}"
            );
        }
        match assembly.deck {
            Some(deck) => {
                let punched = deck.punch();
                let read = ObjectDeck::read(&punched[1 + deck.files.len()..]);
                assert_eq!(
                    read.map(|read| read.text.len()),
                    Ok(deck.text.len()),
                    "{cards:#?}"
                );
            }
            None => assert!(!assembly.messages.is_empty()),
        }
    }
}
