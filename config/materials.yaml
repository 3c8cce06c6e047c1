# Material presets for the embedded engine. A printer's `slicer` key overrides them: see docs/slicers.md.
#   density   g/cm³
#   settings  Cura settings; a value that starts with = is a formula
#   maxSpeed  mm/s; no printing move is faster, whatever the printer's definition says
PLA:
  density: 1.24
  settings:
    material_print_temperature: 205
    material_bed_temperature: 60
    cool_fan_speed: 100
PETG:
  density: 1.27
  maxSpeed: 60
  settings:
    material_print_temperature: 235
    material_bed_temperature: 75
    cool_fan_speed: 50
ABS:
  density: 1.04
  settings:
    material_print_temperature: 245
    material_bed_temperature: 100
    cool_fan_speed: 15
ASA:
  density: 1.07
  settings:
    material_print_temperature: 250
    material_bed_temperature: 100
    cool_fan_speed: 20
TPU:
  density: 1.21
  maxSpeed: 25
  settings:
    material_print_temperature: 225
    material_bed_temperature: 50
    cool_fan_speed: 60
    retraction_speed: 20
