/** Ten minutes of G-code that names no printer and no material. */
export const GCODE = [
  ...[
    ';FLAVOR:Marlin',
    ';TIME:600',
    ';Filament used: 1m',
    ';Generated with Cura_SteamEngine 5.0.0',
    'M190 S60',
    'M109 S200',
  ],
  ...['M82', 'G28', 'G92 E0', ';LAYER_COUNT:1', ';LAYER:0', 'G0 X50 Y50 Z0.2', 'G1 X90 Y50 E2', 'G1 X90 Y90 E4'],
  ...[';TIME_ELAPSED:600', 'M104 S0', 'M140 S0', ';End of Gcode', ''],
].join('\n');
