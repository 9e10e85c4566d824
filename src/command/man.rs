//! Man pages, made from the same definitions as `--help`.

use std::path::Path;

use clap::Command;
use clap_mangen::Man;

use super::print;
use crate::Error;
use crate::save::host;

/// Prints the command's own page, or writes it and those of all its subcommands into a folder.
pub fn write(command: Command, folder: Option<&Path>) -> Result<(), Error> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let Some(folder) = folder else {
        return print(render(&Man::new(command))?);
    };
    host::create_folder(folder)?;
    let mut commands = vec![command];
    while let Some(command) = commands.pop() {
        commands.extend(command.get_subcommands().cloned());
        let page = Man::new(command);
        host::create(&folder.join(page.get_filename()), &render(&page)?)?;
    }
    Ok(())
}

fn render(page: &Man) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    page.render(&mut text).map_err(Error::new)?;
    Ok(text)
}
