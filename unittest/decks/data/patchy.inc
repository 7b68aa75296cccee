# 48 ellipsoids of type 1, each with two points of type 2 in its molecule, which are meant to be sites.
atom_style hybrid ellipsoid bond
lattice custom 0.375 basis 0.5 0.5 0.5 basis 0.8 0.6 0.5 basis 0.3 0.45 0.75
region box block 0 4 0 4 0 3
create_box 2 box
create_atoms 1 box basis 2 2 basis 3 2
displace_atoms all random 0.02 0.02 0.02 5
mass * 1.0
variable molecule atom floor((id+2)/3)
set group all mol v_molecule mass 0.7
set type 1 shape 1.6 1.0 1.2 mass 2 quat/random 9 angmom 0.3 -0.2 0.5
group sites type 2
group cores type 1
pair_style soft 1.5
pair_coeff * * 3
pair_coeff 2 2 -2 1.9
neigh_modify exclude molecule/intra all
velocity cores create 1.3 27
