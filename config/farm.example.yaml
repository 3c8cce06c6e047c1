# The farm file. Sizes are in millimetres. Edits apply without a restart.
# Every key is explained in docs/configuration.md.

printers:
  # These two are SIMULATED: they run inside Plateherd and print nothing. Remove them when you add a real one.
  - id: simulated-octoprint
    simulated: { type: octoprint, speed: 60 }
    model: creality_ender3
  - id: simulated-moonraker
    simulated: { type: moonraker, speed: 60 }
    model: creality_cr10

  # A real printer. `plateherd printer add URL` writes such an entry for you.
  # - id: left
  #   host: { type: octoprint, url: "http://left.local", apiKey: "${LEFT_KEY}" } # or moonraker
  #   model: creality_ender3 # see `plateherd models`; it gives the bed and the start and end code
  #   bed: { width: 220, depth: 220, height: 250, margin: 10 } # overrides the model
  #   material: PLA # what is loaded
  #   hourlyCost: 0.25

plates:
  spacing: 1.5 # between parts
  maxHours: 24 # no plate takes longer

# For parts that ask for nothing else.
print:
  material: PLA
  supports: auto # auto, always or never
  brim: auto

# Costs are zero until you give prices here, or an hourlyCost for each printer.
# materials:
#   PLA: { pricePerKg: 20 }

# When somebody is there to clear beds. Left out, somebody always is.
# operators:
#   timezone: Europe/Berlin
#   hours: ["Mon-Fri 08:00-18:00"]
#   changeoverMinutes: 5
