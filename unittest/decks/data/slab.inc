# Lennard-Jones atoms of two types between two fixed faces.
boundary p p f
lattice fcc 0.7
region box block 0 4 0 4 -0.8 4.3
create_box 2 box
region fill block INF INF INF INF -0.1 3.6
create_atoms 1 region fill basis 2 2
mass 1 1.0
mass 2 1.9
pair_style lj/cut 2.5
pair_coeff * * 1.0 1.0
velocity all create 2.0 17 loop geom
neigh_modify every 1 delay 0 check yes
