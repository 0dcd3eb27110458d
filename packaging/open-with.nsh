; Offers Moldwright under "Open with" for CAD files, and leaves their default program as it is.
!define MOLDWRIGHT_CLASS "Moldwright.Model"

!macro forEachCadExtension ACTION
  !insertmacro ${ACTION} step
  !insertmacro ${ACTION} stp
  !insertmacro ${ACTION} stpz
  !insertmacro ${ACTION} iges
  !insertmacro ${ACTION} igs
  !insertmacro ${ACTION} stl
  !insertmacro ${ACTION} obj
  !insertmacro ${ACTION} 3mf
  !insertmacro ${ACTION} ply
  !insertmacro ${ACTION} off
!macroend

!macro offerFor EXT
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXT}\OpenWithProgids" "${MOLDWRIGHT_CLASS}" ""
!macroend

!macro withdrawFor EXT
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXT}\OpenWithProgids" "${MOLDWRIGHT_CLASS}"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${MOLDWRIGHT_CLASS}" "" "3D model"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${MOLDWRIGHT_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachCadExtension offerFor
!macroend

!macro customUnInstall
  !insertmacro forEachCadExtension withdrawFor
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${MOLDWRIGHT_CLASS}"
!macroend
