<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libkarri.so.1'>
  <elf-function-symbols>
    <elf-symbol name='karri_add_break' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_advance' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_cancel_request' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_ch_build' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_ch_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_ch_load' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_ch_renew' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_ch_save' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_change_request' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_change_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_commit_offer' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_commit_quote' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_dispatcher_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_dispatcher_new' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_fleet_add_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_fleet_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_fleet_new' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_fleet_vehicles' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_journey' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_leg' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_options' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_profile' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_ride' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_rides' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_stops' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_get_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_improve' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_insert_request' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_insert_requests' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_journey_options_init' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_make_room' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_add_edge' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_add_edges' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_add_node' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_add_nodes' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_edge_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_find_node' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_finish' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_get_edge' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_get_node' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_nearest' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_new' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_node_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_read' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_network_unread_column' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_now' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_options_init' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_pause_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_pin_ride' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_poll_events' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_matrix' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_meters' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_new' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_path' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_query_time' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_quote_options' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_quote_request' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_rebalance' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_remove_break' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_remove_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_arrival' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_departure' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_no_show' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_position' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_routes' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_report_trip' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_restore' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_restore_file' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_retire_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_break_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_break' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_edge_times' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_request' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_snap' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_speeds' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_get_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_load_name' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_period_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_read' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_request_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_unread_column' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_unread_value' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_scenario_vehicle_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_send_vehicle' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_set_routes' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_set_shift_end' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_set_timetable' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_set_traffic' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_snapshot' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_snapshot_file' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_status_text' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_switch_ch' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_call_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_find_trip' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_free' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_get_call' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_get_station' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_new' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_read' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_timetable_station_count' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='karri_version' version='KARRI_1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='lib/api/dispatcher.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <array-type-def dimensions='1' type-id='a84c031d' size-in-bits='8128' id='e1cbc54f'>
      <subrange length='1016' type-id='f0981eeb' id='f2832727'/>
    </array-type-def>
    <enum-decl name='karri_status' id='704ece12'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='KARRI_OK' value='0'/>
      <enumerator name='KARRI_ERR_INVALID' value='1'/>
      <enumerator name='KARRI_ERR_NOMEM' value='2'/>
      <enumerator name='KARRI_ERR_LIMIT' value='3'/>
      <enumerator name='KARRI_ERR_NOT_FOUND' value='4'/>
      <enumerator name='KARRI_ERR_DUPLICATE' value='5'/>
      <enumerator name='KARRI_ERR_STATE' value='6'/>
      <enumerator name='KARRI_ERR_CLOCK' value='7'/>
      <enumerator name='KARRI_ERR_STALE' value='8'/>
      <enumerator name='KARRI_ERR_UNREACHABLE' value='9'/>
      <enumerator name='KARRI_ERR_BUFFER' value='10'/>
      <enumerator name='KARRI_ERR_IO' value='11'/>
      <enumerator name='KARRI_ERR_FORMAT' value='12'/>
      <enumerator name='KARRI_ERR_UNSUPPORTED' value='13'/>
      <enumerator name='KARRI_ERR_INFEASIBLE' value='14'/>
    </enum-decl>
    <type-decl name='long int' size-in-bits='64' id='95e97e5e'/>
    <class-decl name='karri_error' size-in-bits='8192' is-struct='yes' visibility='default' id='15c86cd9'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='status' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='message' type-id='e1cbc54f' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_options' size-in-bits='960' is-struct='yes' visibility='default' id='fe4ce0dd'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='radius' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='max_wait' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='stop_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='beta' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='alpha' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='352'>
        <var-decl name='trip_weight' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='walk_weight' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='416'>
        <var-decl name='wait_penalty' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='trip_penalty' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='480'>
        <var-decl name='method' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='kernels' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='544'>
        <var-decl name='pals' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='dals' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='608'>
        <var-decl name='buckets' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='elliptic_bundle' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='672'>
        <var-decl name='pd_bundle' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='pals_bundle' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='736'>
        <var-decl name='dals_bundle' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='max_walk' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='threads' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='864'>
        <var-decl name='cache_kilobytes' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='replan_threshold' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int64_t' type-id='95e97e5e' id='0c9942d2'/>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='int64_t' type-id='0c9942d2' id='9da381c4'/>
    <typedef-decl name='karri_ch' type-id='b69a5aa6' id='b2085447'/>
    <typedef-decl name='karri_dispatcher' type-id='7985d4b0' id='1f5f0f61'/>
    <typedef-decl name='karri_error' type-id='15c86cd9' id='e17f5322'/>
    <typedef-decl name='karri_fleet' type-id='a89fb677' id='573b4c38'/>
    <typedef-decl name='karri_options' type-id='fe4ce0dd' id='2f82250a'/>
    <typedef-decl name='karri_status' type-id='704ece12' id='14c97efe'/>
    <typedef-decl name='karri_time' type-id='9da381c4' id='354c1af5'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <qualified-type-def type-id='b2085447' const='yes' id='a66dd5f7'/>
    <pointer-type-def type-id='a66dd5f7' size-in-bits='64' id='dbe7aae7'/>
    <qualified-type-def type-id='1f5f0f61' const='yes' id='64b23811'/>
    <pointer-type-def type-id='64b23811' size-in-bits='64' id='bf8e84e1'/>
    <qualified-type-def type-id='2f82250a' const='yes' id='50e1c77a'/>
    <pointer-type-def type-id='50e1c77a' size-in-bits='64' id='a36cc2f0'/>
    <pointer-type-def type-id='1f5f0f61' size-in-bits='64' id='18cbdbf6'/>
    <pointer-type-def type-id='18cbdbf6' size-in-bits='64' id='e4eb1b54'/>
    <pointer-type-def type-id='e17f5322' size-in-bits='64' id='71073f71'/>
    <pointer-type-def type-id='573b4c38' size-in-bits='64' id='3d8a46af'/>
    <pointer-type-def type-id='2f82250a' size-in-bits='64' id='cb166f6d'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='karri_dispatcher' is-struct='yes' visibility='default' is-declaration-only='yes' id='7985d4b0'/>
    <class-decl name='karri_fleet' is-struct='yes' visibility='default' is-declaration-only='yes' id='a89fb677'/>
    <class-decl name='karri_ch' is-struct='yes' visibility='default' is-declaration-only='yes' id='b69a5aa6'/>
    <function-decl name='karri_dispatcher_new' mangled-name='karri_dispatcher_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_dispatcher_new@@KARRI_1'>
      <parameter type-id='e4eb1b54'/>
      <parameter type-id='dbe7aae7'/>
      <parameter type-id='3d8a46af'/>
      <parameter type-id='a36cc2f0'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_dispatcher_free' mangled-name='karri_dispatcher_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_dispatcher_free@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_get_options' mangled-name='karri_get_options' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_options@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='cb166f6d'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_switch_ch' mangled-name='karri_switch_ch' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_switch_ch@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='dbe7aae7'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/fleet.c' language='LANG_C11'>
    <class-decl name='karri_allocator' size-in-bits='256' is-struct='yes' visibility='default' id='c6b8738a'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='allocate' type-id='0bc7c9b4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='release' type-id='debb4ee8' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='context' type-id='eaa32e2f' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_vehicle' size-in-bits='640' is-struct='yes' visibility='default' id='4e606117'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='id' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='start' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='end' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='capacity' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='tags' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='capacities' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='608'>
        <var-decl name='reserved2' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='karri_allocator' type-id='c6b8738a' id='09e0e049'/>
    <typedef-decl name='karri_id' type-id='9c313c2d' id='8a171fd9'/>
    <typedef-decl name='karri_network' type-id='14e0790d' id='fdeaaf2a'/>
    <typedef-decl name='karri_node' type-id='8f92235e' id='f67cf670'/>
    <typedef-decl name='karri_vehicle' type-id='4e606117' id='3fe0e31c'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <array-type-def dimensions='1' type-id='8f92235e' size-in-bits='224' id='2f73c7cc'>
      <subrange length='7' type-id='f0981eeb' id='16fc326e'/>
    </array-type-def>
    <qualified-type-def type-id='09e0e049' const='yes' id='4bcd1199'/>
    <pointer-type-def type-id='4bcd1199' size-in-bits='64' id='06d2dcc9'/>
    <qualified-type-def type-id='573b4c38' const='yes' id='9f7c3328'/>
    <pointer-type-def type-id='9f7c3328' size-in-bits='64' id='12844c26'/>
    <qualified-type-def type-id='fdeaaf2a' const='yes' id='78b978da'/>
    <pointer-type-def type-id='78b978da' size-in-bits='64' id='fbf961d0'/>
    <qualified-type-def type-id='3fe0e31c' const='yes' id='17714ecc'/>
    <pointer-type-def type-id='17714ecc' size-in-bits='64' id='cd5f3412'/>
    <pointer-type-def type-id='3d8a46af' size-in-bits='64' id='65ad035f'/>
    <pointer-type-def type-id='8a171fd9' size-in-bits='64' id='0e98ee4e'/>
    <pointer-type-def type-id='b59d7dce' size-in-bits='64' id='78c01427'/>
    <pointer-type-def type-id='c039af2e' size-in-bits='64' id='debb4ee8'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <pointer-type-def type-id='3b757b4a' size-in-bits='64' id='0bc7c9b4'/>
    <class-decl name='karri_network' is-struct='yes' visibility='default' is-declaration-only='yes' id='14e0790d'/>
    <function-decl name='karri_fleet_new' mangled-name='karri_fleet_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_fleet_new@@KARRI_1'>
      <parameter type-id='65ad035f'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='06d2dcc9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_fleet_free' mangled-name='karri_fleet_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_fleet_free@@KARRI_1'>
      <parameter type-id='3d8a46af'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_fleet_add_vehicle' mangled-name='karri_fleet_add_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_fleet_add_vehicle@@KARRI_1'>
      <parameter type-id='3d8a46af'/>
      <parameter type-id='cd5f3412'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_fleet_vehicles' mangled-name='karri_fleet_vehicles' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_fleet_vehicles@@KARRI_1'>
      <parameter type-id='12844c26'/>
      <parameter type-id='0e98ee4e'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-type size-in-bits='64' id='c039af2e'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='3b757b4a'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='eaa32e2f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/hierarchy.c' language='LANG_C11'>
    <class-decl name='karri_ch_options' size-in-bits='128' is-struct='yes' visibility='default' id='25478b5f'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='threads' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_ch_options' type-id='25478b5f' id='45111d16'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <qualified-type-def type-id='45111d16' const='yes' id='96cc1886'/>
    <pointer-type-def type-id='96cc1886' size-in-bits='64' id='0f4ad6c4'/>
    <qualified-type-def type-id='354c1af5' const='yes' id='5473ca45'/>
    <pointer-type-def type-id='5473ca45' size-in-bits='64' id='6147acbd'/>
    <qualified-type-def type-id='8f92235e' const='yes' id='b9930aae'/>
    <pointer-type-def type-id='b9930aae' size-in-bits='64' id='a6798dcc'/>
    <pointer-type-def type-id='b2085447' size-in-bits='64' id='88af58fc'/>
    <pointer-type-def type-id='88af58fc' size-in-bits='64' id='0208d8e2'/>
    <function-decl name='karri_ch_build' mangled-name='karri_ch_build' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_ch_build@@KARRI_1'>
      <parameter type-id='0208d8e2'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='0f4ad6c4'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_ch_renew' mangled-name='karri_ch_renew' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_ch_renew@@KARRI_1'>
      <parameter type-id='0208d8e2'/>
      <parameter type-id='dbe7aae7'/>
      <parameter type-id='a6798dcc'/>
      <parameter type-id='6147acbd'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='0f4ad6c4'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_ch_load' mangled-name='karri_ch_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_ch_load@@KARRI_1'>
      <parameter type-id='0208d8e2'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='0f4ad6c4'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_ch_save' mangled-name='karri_ch_save' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_ch_save@@KARRI_1'>
      <parameter type-id='dbe7aae7'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_ch_free' mangled-name='karri_ch_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_ch_free@@KARRI_1'>
      <parameter type-id='88af58fc'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/improve.c' language='LANG_C11'>
    <class-decl name='karri_decision' size-in-bits='1152' is-struct='yes' visibility='default' id='344639cb'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='outcome' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='reason' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='pickup' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='dropoff' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='diverted_at' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='pickup_after' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='dropoff_after' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='pickup_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='dropoff_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='walk_to_pickup' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='walk_from_dropoff' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='arrival_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='cost' type-id='da814149' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='direct' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='revision' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='request' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='sets_out' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='latest_pickup' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='latest_dropoff' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1120'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_improve_options' size-in-bits='320' is-struct='yes' visibility='default' id='6ed9f29a'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='trials' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='seed' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='pin_within' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='microseconds' type-id='9c313c2d' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_improvement' size-in-bits='192' is-struct='yes' visibility='default' id='3bc9da37'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='rides_changed' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='trials' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='saved' type-id='da814149' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_request' size-in-bits='1408' is-struct='yes' visibility='default' id='49f82a8a'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='riders' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='id' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='origin' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='destination' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='radius' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='max_wait' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='earliest' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='arrive_by' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='stop_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='max_trip' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='max_ride' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='all_tags' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='any_tags' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='loads' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1184'>
        <var-decl name='reserved2' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1216'>
        <var-decl name='origin_walk' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1280'>
        <var-decl name='destination_walk' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1344'>
        <var-decl name='dropoff_stop_time' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_room_options' size-in-bits='320' is-struct='yes' visibility='default' id='9df5b3e3'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='trials' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='seed' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='pin_within' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='microseconds' type-id='9c313c2d' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_cost' type-id='9da381c4' id='da814149'/>
    <typedef-decl name='karri_decision' type-id='344639cb' id='723c1c7a'/>
    <typedef-decl name='karri_improve_options' type-id='6ed9f29a' id='ccce11f9'/>
    <typedef-decl name='karri_improvement' type-id='3bc9da37' id='02e24088'/>
    <typedef-decl name='karri_request' type-id='49f82a8a' id='1447e8ad'/>
    <typedef-decl name='karri_room_options' type-id='9df5b3e3' id='e767ed0e'/>
    <qualified-type-def type-id='ccce11f9' const='yes' id='fc9ecb69'/>
    <pointer-type-def type-id='fc9ecb69' size-in-bits='64' id='f0f9fa79'/>
    <qualified-type-def type-id='1447e8ad' const='yes' id='f6d3a99d'/>
    <pointer-type-def type-id='f6d3a99d' size-in-bits='64' id='46342b15'/>
    <qualified-type-def type-id='e767ed0e' const='yes' id='7c46d19e'/>
    <pointer-type-def type-id='7c46d19e' size-in-bits='64' id='577c1e5c'/>
    <pointer-type-def type-id='723c1c7a' size-in-bits='64' id='30e6165b'/>
    <pointer-type-def type-id='02e24088' size-in-bits='64' id='ffa96d6f'/>
    <function-decl name='karri_improve' mangled-name='karri_improve' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_improve@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='f0f9fa79'/>
      <parameter type-id='ffa96d6f'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_make_room' mangled-name='karri_make_room' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_make_room@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='577c1e5c'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='ffa96d6f'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/journeys.c' language='LANG_C11'>
    <class-decl name='karri_journey_options' size-in-bits='192' is-struct='yes' visibility='default' id='e45cc482'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='station_walk' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='change_penalty' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_part' size-in-bits='832' is-struct='yes' visibility='default' id='2e7cf93c'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='kind' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='from' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='to' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='from_station' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='to_station' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='departure' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='arrival' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='planned_departure' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='planned_arrival' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='connect_by' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='ride' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='608'>
        <var-decl name='pickup_after' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='dropoff_after' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='672'>
        <var-decl name='diverted_at' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='trip' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='736'>
        <var-decl name='from_call' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='to_call' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='800'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_journey_options' type-id='e45cc482' id='b6768de5'/>
    <typedef-decl name='karri_part' type-id='2e7cf93c' id='2b012871'/>
    <typedef-decl name='karri_timetable' type-id='291e3aa0' id='0c8851cf'/>
    <qualified-type-def type-id='b6768de5' const='yes' id='cdcefe55'/>
    <pointer-type-def type-id='cdcefe55' size-in-bits='64' id='7bdaa1ed'/>
    <qualified-type-def type-id='0c8851cf' const='yes' id='7adb015f'/>
    <pointer-type-def type-id='7adb015f' size-in-bits='64' id='dbc34b2f'/>
    <pointer-type-def type-id='b6768de5' size-in-bits='64' id='4c48f520'/>
    <pointer-type-def type-id='2b012871' size-in-bits='64' id='428f874a'/>
    <class-decl name='karri_timetable' is-struct='yes' visibility='default' is-declaration-only='yes' id='291e3aa0'/>
    <function-decl name='karri_journey_options_init' mangled-name='karri_journey_options_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_journey_options_init@@KARRI_1'>
      <parameter type-id='4c48f520'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_set_timetable' mangled-name='karri_set_timetable' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_set_timetable@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='dbc34b2f'/>
      <parameter type-id='7bdaa1ed'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_journey' mangled-name='karri_get_journey' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_journey@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='428f874a'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_trip' mangled-name='karri_report_trip' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_trip@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='354c1af5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/network.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <enum-decl name='karri_nearest' id='2f658d82'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='KARRI_NEAREST_NODE' value='0'/>
      <enumerator name='KARRI_NEAREST_ROAD' value='1'/>
      <enumerator name='KARRI_NEAREST_MEETING_POINT' value='2'/>
    </enum-decl>
    <class-decl name='karri_edge' size-in-bits='320' is-struct='yes' visibility='default' id='5d814004'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='from' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='to' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='drive' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='walk' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='meters' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_place' size-in-bits='256' is-struct='yes' visibility='default' id='98bb1aa4'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='latitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='longitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_edge' type-id='5d814004' id='c47b22d9'/>
    <typedef-decl name='karri_nearest' type-id='2f658d82' id='b6a93bfe'/>
    <typedef-decl name='karri_place' type-id='98bb1aa4' id='2c547e4f'/>
    <qualified-type-def type-id='c47b22d9' const='yes' id='bf96a109'/>
    <pointer-type-def type-id='bf96a109' size-in-bits='64' id='bd1faa19'/>
    <qualified-type-def type-id='2c547e4f' const='yes' id='824217ff'/>
    <pointer-type-def type-id='824217ff' size-in-bits='64' id='e30b844f'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='c47b22d9' size-in-bits='64' id='db138232'/>
    <pointer-type-def type-id='fdeaaf2a' size-in-bits='64' id='ea12408d'/>
    <pointer-type-def type-id='ea12408d' size-in-bits='64' id='21bbc6e5'/>
    <pointer-type-def type-id='f67cf670' size-in-bits='64' id='476808b5'/>
    <pointer-type-def type-id='2c547e4f' size-in-bits='64' id='649e2ef2'/>
    <function-decl name='karri_network_new' mangled-name='karri_network_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_new@@KARRI_1'>
      <parameter type-id='21bbc6e5'/>
      <parameter type-id='06d2dcc9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_free' mangled-name='karri_network_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_free@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_network_read' mangled-name='karri_network_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_read@@KARRI_1'>
      <parameter type-id='21bbc6e5'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='06d2dcc9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_add_node' mangled-name='karri_network_add_node' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_add_node@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <parameter type-id='e30b844f'/>
      <parameter type-id='476808b5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_add_edge' mangled-name='karri_network_add_edge' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_add_edge@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <parameter type-id='bd1faa19'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_add_nodes' mangled-name='karri_network_add_nodes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_add_nodes@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <parameter type-id='e30b844f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_add_edges' mangled-name='karri_network_add_edges' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_add_edges@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <parameter type-id='bd1faa19'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_finish' mangled-name='karri_network_finish' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_finish@@KARRI_1'>
      <parameter type-id='ea12408d'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_node_count' mangled-name='karri_network_node_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_node_count@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_network_edge_count' mangled-name='karri_network_edge_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_edge_count@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_network_get_node' mangled-name='karri_network_get_node' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_get_node@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='649e2ef2'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_get_edge' mangled-name='karri_network_get_edge' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_get_edge@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='db138232'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_find_node' mangled-name='karri_network_find_node' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_find_node@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='476808b5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_nearest' mangled-name='karri_network_nearest' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_nearest@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='b6a93bfe'/>
      <parameter type-id='476808b5'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_network_unread_column' mangled-name='karri_network_unread_column' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_network_unread_column@@KARRI_1'>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/options.c' language='LANG_C11'>
    <function-decl name='karri_options_init' mangled-name='karri_options_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_options_init@@KARRI_1'>
      <parameter type-id='cb166f6d'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/queries.c' language='LANG_C11'>
    <enum-decl name='karri_mode' id='8be4da63'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='KARRI_DRIVE' value='0'/>
      <enumerator name='KARRI_WALK' value='1'/>
    </enum-decl>
    <class-decl name='karri_waypoint' size-in-bits='192' is-struct='yes' visibility='default' id='4041b4a2'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='meters' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_mode' type-id='8be4da63' id='f48f9397'/>
    <typedef-decl name='karri_query' type-id='7d091e4b' id='ce362fd0'/>
    <typedef-decl name='karri_waypoint' type-id='4041b4a2' id='47248bcb'/>
    <qualified-type-def type-id='f67cf670' const='yes' id='97ad8a20'/>
    <pointer-type-def type-id='97ad8a20' size-in-bits='64' id='d0304dbe'/>
    <pointer-type-def type-id='ce362fd0' size-in-bits='64' id='74f2d79b'/>
    <pointer-type-def type-id='74f2d79b' size-in-bits='64' id='cb498ba3'/>
    <pointer-type-def type-id='354c1af5' size-in-bits='64' id='0784ba3a'/>
    <pointer-type-def type-id='47248bcb' size-in-bits='64' id='c5420540'/>
    <class-decl name='karri_query' is-struct='yes' visibility='default' is-declaration-only='yes' id='7d091e4b'/>
    <function-decl name='karri_query_new' mangled-name='karri_query_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_new@@KARRI_1'>
      <parameter type-id='cb498ba3'/>
      <parameter type-id='dbe7aae7'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_query_free' mangled-name='karri_query_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_free@@KARRI_1'>
      <parameter type-id='74f2d79b'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_query_time' mangled-name='karri_query_time' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_time@@KARRI_1'>
      <parameter type-id='74f2d79b'/>
      <parameter type-id='f48f9397'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='0784ba3a'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_query_matrix' mangled-name='karri_query_matrix' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_matrix@@KARRI_1'>
      <parameter type-id='74f2d79b'/>
      <parameter type-id='f48f9397'/>
      <parameter type-id='d0304dbe'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='d0304dbe'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='0784ba3a'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_query_meters' mangled-name='karri_query_meters' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_meters@@KARRI_1'>
      <parameter type-id='74f2d79b'/>
      <parameter type-id='f48f9397'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_query_path' mangled-name='karri_query_path' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_query_path@@KARRI_1'>
      <parameter type-id='74f2d79b'/>
      <parameter type-id='f48f9397'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='c5420540'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/rebalance.c' language='LANG_C11'>
    <class-decl name='karri_demand' size-in-bits='128' is-struct='yes' visibility='default' id='838adea6'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='weight' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_move' size-in-bits='256' is-struct='yes' visibility='default' id='49ddac7c'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='target' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='departure' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='arrival' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_rebalance_options' size-in-bits='256' is-struct='yes' visibility='default' id='51316751'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='effort' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='forecast' type-id='72f413cf' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='forecast_count' type-id='b59d7dce' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_demand' type-id='838adea6' id='35d7cd0f'/>
    <typedef-decl name='karri_move' type-id='49ddac7c' id='186ba701'/>
    <typedef-decl name='karri_rebalance_options' type-id='51316751' id='b9cc0a12'/>
    <qualified-type-def type-id='35d7cd0f' const='yes' id='5c2efa7f'/>
    <pointer-type-def type-id='5c2efa7f' size-in-bits='64' id='72f413cf'/>
    <qualified-type-def type-id='b9cc0a12' const='yes' id='67304c42'/>
    <pointer-type-def type-id='67304c42' size-in-bits='64' id='d90847b8'/>
    <pointer-type-def type-id='186ba701' size-in-bits='64' id='52df778a'/>
    <function-decl name='karri_rebalance' mangled-name='karri_rebalance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_rebalance@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='d90847b8'/>
      <parameter type-id='52df778a'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/requests.c' language='LANG_C11'>
    <type-decl name='int' size-in-bits='32' id='95e97e5f'/>
    <qualified-type-def type-id='723c1c7a' const='yes' id='4bdf110a'/>
    <pointer-type-def type-id='4bdf110a' size-in-bits='64' id='9027f560'/>
    <function-decl name='karri_insert_request' mangled-name='karri_insert_request' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_insert_request@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_insert_requests' mangled-name='karri_insert_requests' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_insert_requests@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_quote_request' mangled-name='karri_quote_request' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_quote_request@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_quote_options' mangled-name='karri_quote_options' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_quote_options@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_commit_quote' mangled-name='karri_commit_quote' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_commit_quote@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='9027f560'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_commit_offer' mangled-name='karri_commit_offer' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_commit_offer@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='9027f560'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_change_request' mangled-name='karri_change_request' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_change_request@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='46342b15'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_cancel_request' mangled-name='karri_cancel_request' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_cancel_request@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_no_show' mangled-name='karri_report_no_show' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_no_show@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_pin_ride' mangled-name='karri_pin_ride' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_pin_ride@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='95e97e5f'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/routes.c' language='LANG_C11'>
    <class-decl name='karri_visit' size-in-bits='384' is-struct='yes' visibility='default' id='7cc47774'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='kind' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='id' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='request' type-id='46342b15' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_visit' type-id='7cc47774' id='208d7817'/>
    <qualified-type-def type-id='208d7817' const='yes' id='f9a3ac87'/>
    <pointer-type-def type-id='f9a3ac87' size-in-bits='64' id='a9a8d457'/>
    <pointer-type-def type-id='8f92235e' size-in-bits='64' id='90421557'/>
    <function-decl name='karri_set_routes' mangled-name='karri_set_routes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_set_routes@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='a9a8d457'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='90421557'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_routes' mangled-name='karri_report_routes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_routes@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='a9a8d457'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='90421557'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/scenario.c' language='LANG_C11'>
    <class-decl name='karri_break' size-in-bits='384' is-struct='yes' visibility='default' id='cd72ddc0'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='id' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='earliest' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='latest' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='duration' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_scenario_options' size-in-bits='576' is-struct='yes' visibility='default' id='3bc20116'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='max_snap' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='breaks_path' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='columns' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='reserved2' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='radius' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='walk_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='traffic_path' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='edge_times_path' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_snap' size-in-bits='448' is-struct='yes' visibility='default' id='d2566295'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='origin_meters' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='destination_meters' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='origin_latitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='origin_longitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='destination_latitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='destination_longitude' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_speed' size-in-bits='128' is-struct='yes' visibility='default' id='8f8f3cf8'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='speed' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_break' type-id='cd72ddc0' id='cd45c6b3'/>
    <typedef-decl name='karri_scenario' type-id='9690b847' id='839a21e6'/>
    <typedef-decl name='karri_scenario_options' type-id='3bc20116' id='2a5a2c9f'/>
    <typedef-decl name='karri_snap' type-id='d2566295' id='ec394da0'/>
    <typedef-decl name='karri_speed' type-id='8f8f3cf8' id='a890f3df'/>
    <pointer-type-def type-id='80f4b756' size-in-bits='64' id='7d3cd834'/>
    <qualified-type-def type-id='839a21e6' const='yes' id='3826d4d6'/>
    <pointer-type-def type-id='3826d4d6' size-in-bits='64' id='612148b4'/>
    <qualified-type-def type-id='2a5a2c9f' const='yes' id='e0c7704f'/>
    <pointer-type-def type-id='e0c7704f' size-in-bits='64' id='3ef5eeff'/>
    <pointer-type-def type-id='cd45c6b3' size-in-bits='64' id='256bcea6'/>
    <pointer-type-def type-id='1447e8ad' size-in-bits='64' id='e1e4d618'/>
    <pointer-type-def type-id='839a21e6' size-in-bits='64' id='3ef1bd6f'/>
    <pointer-type-def type-id='3ef1bd6f' size-in-bits='64' id='5b8cf39f'/>
    <pointer-type-def type-id='ec394da0' size-in-bits='64' id='f372be25'/>
    <pointer-type-def type-id='a890f3df' size-in-bits='64' id='20ec714e'/>
    <pointer-type-def type-id='3fe0e31c' size-in-bits='64' id='bbeb20af'/>
    <class-decl name='karri_scenario' is-struct='yes' visibility='default' is-declaration-only='yes' id='9690b847'/>
    <function-decl name='karri_scenario_read' mangled-name='karri_scenario_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_read@@KARRI_1'>
      <parameter type-id='5b8cf39f'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='3ef5eeff'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_free' mangled-name='karri_scenario_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_free@@KARRI_1'>
      <parameter type-id='3ef1bd6f'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_scenario_vehicle_count' mangled-name='karri_scenario_vehicle_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_vehicle_count@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_scenario_request_count' mangled-name='karri_scenario_request_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_request_count@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_scenario_break_count' mangled-name='karri_scenario_break_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_break_count@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_scenario_period_count' mangled-name='karri_scenario_period_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_period_count@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_scenario_load_name' mangled-name='karri_scenario_load_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_load_name@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='karri_scenario_unread_column' mangled-name='karri_scenario_unread_column' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_unread_column@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='karri_scenario_unread_value' mangled-name='karri_scenario_unread_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_unread_value@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='karri_scenario_get_vehicle' mangled-name='karri_scenario_get_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_vehicle@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='bbeb20af'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_get_request' mangled-name='karri_scenario_get_request' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_request@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='e1e4d618'/>
      <parameter type-id='7d3cd834'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_get_snap' mangled-name='karri_scenario_get_snap' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_snap@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='f372be25'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_get_break' mangled-name='karri_scenario_get_break' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_break@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='256bcea6'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_get_speeds' mangled-name='karri_scenario_get_speeds' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_speeds@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='0784ba3a'/>
      <parameter type-id='20ec714e'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_scenario_get_edge_times' mangled-name='karri_scenario_get_edge_times' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_scenario_get_edge_times@@KARRI_1'>
      <parameter type-id='612148b4'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='0784ba3a'/>
      <parameter type-id='90421557'/>
      <parameter type-id='0784ba3a'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/snapshots.c' language='LANG_C11'>
    <function-decl name='karri_snapshot' mangled-name='karri_snapshot' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_snapshot@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_snapshot_file' mangled-name='karri_snapshot_file' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_snapshot_file@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_restore' mangled-name='karri_restore' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_restore@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_restore_file' mangled-name='karri_restore_file' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_restore_file@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/state.c' language='LANG_C11'>
    <class-decl name='karri_event' size-in-bits='768' is-struct='yes' visibility='default' id='12b60767'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='kind' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='request' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='load' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='loads' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='544'>
        <var-decl name='part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='node_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='pickup_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='dropoff_time' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_phase' size-in-bits='384' is-struct='yes' visibility='default' id='e3fea580'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='nanoseconds' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='edges_relaxed' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='entries_scanned' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='insertions_tried' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_ride' size-in-bits='1024' is-struct='yes' visibility='default' id='2315a467'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='status' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='request' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='vehicle' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='pickup' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='dropoff' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='pickup_stop' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='dropoff_stop' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='pickup_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='dropoff_time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='latest_pickup' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='latest_dropoff' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='riders' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='608'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='promised_pickup' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='promised_dropoff' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='loads' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='992'>
        <var-decl name='part' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_stop' size-in-bits='704' is-struct='yes' visibility='default' id='54414d3d'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='arrival' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='departure' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='boarding' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='alighting' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='load' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='sets_off' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='break_id' type-id='8a171fd9' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='loads' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='672'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_vehicle_state' size-in-bits='1088' is-struct='yes' visibility='default' id='b2bf569d'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='status' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='target' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='time' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='start' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='end' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='capacity' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='352'>
        <var-decl name='load' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='stops_ahead' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='416'>
        <var-decl name='retiring' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='tags' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='capacities' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='736'>
        <var-decl name='loads' type-id='2f73c7cc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='paused' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='992'>
        <var-decl name='last_reported' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='overdue_since' type-id='354c1af5' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_event' type-id='12b60767' id='3d5a602c'/>
    <typedef-decl name='karri_phase' type-id='e3fea580' id='7a12722b'/>
    <typedef-decl name='karri_ride' type-id='2315a467' id='dadb0cce'/>
    <typedef-decl name='karri_stop' type-id='54414d3d' id='81b9b25c'/>
    <typedef-decl name='karri_vehicle_state' type-id='b2bf569d' id='78fea67a'/>
    <pointer-type-def type-id='3d5a602c' size-in-bits='64' id='cae0f61f'/>
    <pointer-type-def type-id='7a12722b' size-in-bits='64' id='5051b546'/>
    <pointer-type-def type-id='dadb0cce' size-in-bits='64' id='5de8bb2f'/>
    <pointer-type-def type-id='81b9b25c' size-in-bits='64' id='0e54dacd'/>
    <pointer-type-def type-id='78fea67a' size-in-bits='64' id='382074ad'/>
    <function-decl name='karri_poll_events' mangled-name='karri_poll_events' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_poll_events@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='cae0f61f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_vehicle' mangled-name='karri_get_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='382074ad'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_stops' mangled-name='karri_get_stops' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_stops@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='0e54dacd'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_rides' mangled-name='karri_get_rides' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_rides@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='5de8bb2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_ride' mangled-name='karri_get_ride' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_ride@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='5de8bb2f'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_leg' mangled-name='karri_get_leg' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_leg@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='8f92235e'/>
      <parameter type-id='c5420540'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_get_profile' mangled-name='karri_get_profile' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_get_profile@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <parameter type-id='5051b546'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/steering.c' language='LANG_C11'>
    <qualified-type-def type-id='cd45c6b3' const='yes' id='514a7ee3'/>
    <pointer-type-def type-id='514a7ee3' size-in-bits='64' id='c145966b'/>
    <function-decl name='karri_now' mangled-name='karri_now' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_now@@KARRI_1'>
      <parameter type-id='bf8e84e1'/>
      <return type-id='354c1af5'/>
    </function-decl>
    <function-decl name='karri_advance' mangled-name='karri_advance' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_advance@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='354c1af5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_retire_vehicle' mangled-name='karri_retire_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_retire_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_pause_vehicle' mangled-name='karri_pause_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_pause_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='95e97e5f'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_change_vehicle' mangled-name='karri_change_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_change_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='cd5f3412'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_remove_vehicle' mangled-name='karri_remove_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_remove_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='30e6165b'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='78c01427'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_set_shift_end' mangled-name='karri_set_shift_end' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_set_shift_end@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='354c1af5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_add_break' mangled-name='karri_add_break' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_add_break@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='c145966b'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_remove_break' mangled-name='karri_remove_break' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_remove_break@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_send_vehicle' mangled-name='karri_send_vehicle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_send_vehicle@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_position' mangled-name='karri_report_position' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_position@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='f67cf670'/>
      <parameter type-id='354c1af5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_arrival' mangled-name='karri_report_arrival' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_arrival@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_report_departure' mangled-name='karri_report_departure' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_report_departure@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='8a171fd9'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/timetable.c' language='LANG_C11'>
    <class-decl name='karri_call' size-in-bits='320' is-struct='yes' visibility='default' id='6fb9a4f1'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='trip' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='station' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='arrival' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='departure' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='trip_name' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='karri_station' size-in-bits='256' is-struct='yes' visibility='default' id='23592e1b'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='node' type-id='f67cf670' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='change' type-id='354c1af5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='karri_call' type-id='6fb9a4f1' id='5ed62474'/>
    <typedef-decl name='karri_station' type-id='23592e1b' id='11da6fb8'/>
    <qualified-type-def type-id='5ed62474' const='yes' id='de689c64'/>
    <pointer-type-def type-id='de689c64' size-in-bits='64' id='6cae0eca'/>
    <qualified-type-def type-id='11da6fb8' const='yes' id='fa2c1c28'/>
    <pointer-type-def type-id='fa2c1c28' size-in-bits='64' id='d5701726'/>
    <pointer-type-def type-id='5ed62474' size-in-bits='64' id='4dbe0349'/>
    <pointer-type-def type-id='11da6fb8' size-in-bits='64' id='86499ecb'/>
    <pointer-type-def type-id='0c8851cf' size-in-bits='64' id='56cee5c6'/>
    <pointer-type-def type-id='56cee5c6' size-in-bits='64' id='93b3f284'/>
    <function-decl name='karri_timetable_new' mangled-name='karri_timetable_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_new@@KARRI_1'>
      <parameter type-id='93b3f284'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='d5701726'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='6cae0eca'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_timetable_read' mangled-name='karri_timetable_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_read@@KARRI_1'>
      <parameter type-id='93b3f284'/>
      <parameter type-id='fbf961d0'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_timetable_free' mangled-name='karri_timetable_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_free@@KARRI_1'>
      <parameter type-id='56cee5c6'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='karri_timetable_station_count' mangled-name='karri_timetable_station_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_station_count@@KARRI_1'>
      <parameter type-id='dbc34b2f'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_timetable_call_count' mangled-name='karri_timetable_call_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_call_count@@KARRI_1'>
      <parameter type-id='dbc34b2f'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='karri_timetable_get_station' mangled-name='karri_timetable_get_station' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_get_station@@KARRI_1'>
      <parameter type-id='dbc34b2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='86499ecb'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_timetable_get_call' mangled-name='karri_timetable_get_call' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_get_call@@KARRI_1'>
      <parameter type-id='dbc34b2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='4dbe0349'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
    <function-decl name='karri_timetable_find_trip' mangled-name='karri_timetable_find_trip' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_timetable_find_trip@@KARRI_1'>
      <parameter type-id='dbc34b2f'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='90421557'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/traffic.c' language='LANG_C11'>
    <qualified-type-def type-id='a890f3df' const='yes' id='0437046f'/>
    <pointer-type-def type-id='0437046f' size-in-bits='64' id='e79bb89f'/>
    <function-decl name='karri_set_traffic' mangled-name='karri_set_traffic' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_set_traffic@@KARRI_1'>
      <parameter type-id='18cbdbf6'/>
      <parameter type-id='e79bb89f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='354c1af5'/>
      <parameter type-id='71073f71'/>
      <return type-id='14c97efe'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lib/api/version.c' language='LANG_C11'>
    <function-decl name='karri_version' mangled-name='karri_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_version@@KARRI_1'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='karri_status_text' mangled-name='karri_status_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='karri_status_text@@KARRI_1'>
      <parameter type-id='14c97efe'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
