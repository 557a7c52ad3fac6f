"""Made-up pumps and the readings taken from them. All of it is labelled simulated."""
