//! What the user can do with a board.

mod calibration;
mod choices;
mod connect;
mod doctor;
mod evening;
mod flash;
mod follow;
mod meet;
mod playlist;
mod save;
mod settings;
