# Quality presets for the embedded engine, as Cura settings. Layers scale with the nozzle:
# 0.28, 0.2 and 0.12 mm on a 0.4 mm one.
draft:
  settings:
    layer_height: =round(machine_nozzle_size * 0.7, 2)
    layer_height_0: =layer_height
    infill_sparse_density: 15
standard:
  settings:
    layer_height: =round(machine_nozzle_size * 0.5, 2)
    layer_height_0: =layer_height
    infill_sparse_density: 20
fine:
  settings:
    layer_height: =round(machine_nozzle_size * 0.3, 2)
    layer_height_0: =round(machine_nozzle_size * 0.5, 2)
    infill_sparse_density: 20
