fn main() {
    // The example decks are embedded, and cargo would not otherwise notice a change to them.
    println!("cargo::rerun-if-changed=decks");
}
