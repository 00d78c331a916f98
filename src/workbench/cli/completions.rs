//! Completion scripts for shells.

use clap_complete::Shell;

use super::options;

/// Where the script for zsh offers the commands, and where it goes by the one that was typed.
const ZSH_COMMANDS: &str = ":: :_twosat_commands";
const ZSH_DISPATCH: &str = "case $line[1] in\n";

pub fn script(shell: Shell) -> String {
    let grammar = options::grammar();
    if shell != Shell::Zsh {
        return generate(shell, grammar);
    }
    // Beside an optional FILE, clap's script looks for the command in the second word. So the files are left out of
    // its grammar, and offered by hand.
    let without_files = clap::Command::new("twosat")
        .version(env!("CARGO_PKG_VERSION"))
        .args(grammar.get_arguments().filter(|argument| !argument.is_positional()))
        .subcommands(grammar.get_subcommands());
    generate(shell, without_files)
        .replacen(ZSH_COMMANDS, ":: :{_alternative 'commands: :_twosat_commands' 'files:file:_files'}", 1)
        .replacen(ZSH_DISPATCH, &format!("{ZSH_DISPATCH}            (*[./]*) _files && ret=0 ;;\n"), 1)
}

fn generate(shell: Shell, mut grammar: clap::Command) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut grammar, "twosat", &mut script);
    String::from_utf8_lossy(&script).into()
}
