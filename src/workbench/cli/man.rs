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
    man.render_synopsis_section(out)?;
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

fn verbatim(out: &mut dyn Write, text: &str) -> io::Result<()> {
    writeln!(out, ".nf")?;
    text.lines().try_for_each(|line| writeln!(out, "\\&{}", line.replace('\\', "\\e").replace('-', "\\-")))?;
    writeln!(out, ".fi")
}
