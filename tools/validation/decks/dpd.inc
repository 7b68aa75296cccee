# Fills the region named box with the standard DPD fluid.
create_box      1 box
create_atoms    1 random $(round(v_density*vol)) ${seed} box
mass            1 1.0
velocity        all create 1.0 ${seed}
pair_style      dpd 1.0 1.0 ${seed}
pair_coeff      1 1 $A 4.5
timestep        ${dt}
fix             move all nve
