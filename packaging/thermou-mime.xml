<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-thermou">
    <comment>ThermoU survey</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="thermou"/>
    <glob pattern="*.thermou"/>
    <magic priority="60"><match type="string" offset="68" value="ThmU"/></magic>
  </mime-type>
</mime-info>
