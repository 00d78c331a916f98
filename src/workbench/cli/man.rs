//! The man page: one page, with a section for each command.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_mangen::Man;

use super::arguments::CommandLine;
use crate::report::{Glyphs, Page};
use crate::workbench::view::help;

pub fn write(out: &mut dyn Write) -> io::Result<()> {
    let program = CommandLine::command().disable_help_subcommand(true);
    let man = Man::new(program.clone());
    man.render_title(out)?;
    man.render_name_section(out)?;
    synopsis(out, &program)?;
    man.render_description_section(out)?;
    man.render_options_section(out)?;
    writeln!(out, ".SH COMMANDS")?;
    for command in program.get_subcommands() {
        let mut command =
            command.clone().bin_name(format!("twosat {}", command.get_name())).disable_help_flag(true).term_width(72);
        writeln!(out, ".SS {}", command.get_name())?;
        verbatim(out, &command.render_help().to_string())?;
    }
    let mut page = Page::new(Glyphs::Ascii);
    help::overview(&mut page);
    writeln!(out, ".SH \"IN A SESSION\"")?;
    verbatim(out, page.as_str())?;
    writeln!(out, ".SH \"EXAMPLES AND EXIT CODES\"")?;
    verbatim(out, &program.get_after_help().map(ToString::to_string).unwrap_or_default())
}

/// Unlike clap's own, it has the options' values, and keeps files and commands apart.
fn synopsis(out: &mut dyn Write, program: &clap::Command) -> io::Result<()> {
    writeln!(out, ".SH SYNOPSIS\n.SY twosat")?;
    for option in program.get_arguments().filter(|argument| !argument.is_positional()) {
        let short = || option.get_short().map(|short| format!("-{short}")).unwrap_or_default();
        let name = option.get_long().map_or_else(short, |long| format!("--{long}")).replace('-', "\\-");
        let values = option.get_value_names().filter(|_| option.get_action().takes_values()).unwrap_or_default();
        let values: String = values.iter().map(|value| format!("\\~\\fI{value}\\fR")).collect();
        writeln!(out, "[\\fB{name}\\fR{values}]")?;
    }
    writeln!(out, "[\\fIFILE\\fR...]\n.SY twosat\n\\fICOMMAND\\fR [\\fIOPTION\\fR...] [\\fIARGUMENT\\fR...]\n.YS")
}

fn verbatim(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, ".nf")?;
    text.lines().try_for_each(|line| writeln!(out, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-")))?;
    writeln!(out, ".fi")
}
