fn main() {
    // These folders are embedded, and cargo would not otherwise notice a change to them.
    println!("cargo::rerun-if-changed=decks");
    println!("cargo::rerun-if-changed=lab/page");
    println!("cargo::rustc-check-cfg=cfg(fuzzing)");
}
