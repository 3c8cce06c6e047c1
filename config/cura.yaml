# Cura settings for the embedded engine. A value that starts with = is a formula.

# Laid over every printer definition, and under the presets and the farm file.
common:
  # Some definitions fix these for PLA; here they follow the material.
  default_material_print_temperature: =material_print_temperature
  material_print_temperature_layer_0: =material_print_temperature
  material_initial_print_temperature: =material_print_temperature
  material_final_print_temperature: =material_print_temperature
  material_bed_temperature_layer_0: =material_bed_temperature
  cool_fan_speed_min: =cool_fan_speed
  cool_fan_speed_max: =cool_fan_speed
  # Without this, a mesh with one triangle missing loses every layer that the hole touches.
  meshfix_keep_open_polygons: true
  # Prints walls and tips that are thinner than two lines.
  fill_outline_gaps: true
  # Aids that stay close to their part, so that parts can lie close together.
  support_structure: normal
  support_type: everywhere
  support_offset: 0
  support_use_towers: false
  brim_width: 4
  brim_line_count: =math.ceil(brim_width / (skirt_brim_line_width * initial_layer_line_width_factor / 100) - 0.001)
  skirt_gap: 2
  skirt_line_count: 1
  skirt_brim_minimal_length: 100
  draft_shield_enabled: false
  ooze_shield_enabled: false
  prime_tower_enable: false
  prime_blob_enable: false

# The printer that is used when a farm file names no model: a common Marlin or Klipper machine.
generic:
  machine_name: Generic printer
  machine_width: 220
  machine_depth: 220
  machine_height: 250
  machine_heated_bed: true
  material_diameter: 1.75
  machine_acceleration: 1000
  machine_max_jerk_xy: 10
  speed_print: 50
  retraction_amount: 2
  retraction_speed: 35
  machine_start_gcode: |-
    G21
    G90
    M140 S{material_bed_temperature_layer_0}
    G28
    G1 Z5 F600
    M190 S{material_bed_temperature_layer_0}
    M109 S{material_print_temperature_layer_0}
    G92 E0
    G1 X10 Y2 F3000
    G1 Z0.3 F600
    G1 X90 E12 F1000 ;purge line
    G92 E0
    G1 Z2 F600
  machine_end_gcode: |-
    G91
    G1 E-2 F1800
    G1 Z2 F600
    G90
    G1 X5 Y{machine_depth - 5} F3000
    M107
    M104 S0
    M140 S0
    M84
