fn main() -> std::process::ExitCode {
    simrun::command::main()
}
